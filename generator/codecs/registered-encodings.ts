import { encodingKeyOf } from "../../runtime-min/charsets/by-name.js";
import { words } from "../schema/names.js";

/** The character sets in IANA's registry that dfdlc lacks, with their better-known aliases. */
const lacking = `
  Adobe-Standard-Encoding csAdobeStandardEncoding Adobe-Symbol-Encoding Amiga-1251
  ANSI_X3.110-1983 ASMO_449 BOCU-1 csBOCU1 csBOCU-1 BRF BS_4730 ISO646-GB gb uk BS_viewdata CESU-8
  csCESU8 csCESU-8 CP50220 CP51932 CSA_Z243.4-1985-1 ISO646-CA CSA_Z243.4-1985-2 ISO646-CA2
  CSA_Z243.4-1985-gr CSN_369103 DEC-MCS dec DIN_66003 ISO646-DE de dk-us DS_2089 ISO646-DK dk
  EBCDIC-AT-DE EBCDIC-AT-DE-A EBCDIC-CA-FR EBCDIC-DK-NO EBCDIC-DK-NO-A EBCDIC-ES EBCDIC-ES-A
  EBCDIC-ES-S EBCDIC-FI-SE EBCDIC-FI-SE-A EBCDIC-FR EBCDIC-IT EBCDIC-PT EBCDIC-UK EBCDIC-US
  ECMA-cyrillic KOI8-E ES ISO646-ES ES2 ISO646-ES2 Extended_UNIX_Code_Fixed_Width_for_Japanese
  csEUCFixWidJapanese GB_1988-80 ISO646-CN cn GB_2312-80 chinese csISO58GB231280 GOST_19768-74
  greek-ccitt greek7 greek7-old HP-DeskTop HP-Legal HP-Math8 HP-Pi-font hp-roman8 roman8 r8
  csHPRoman8 HZ-GB-2312 IBM-Symbols IBM00924 ebcdic-Latin9--euro IBM038 EBCDIC-INT IBM274
  EBCDIC-BE IBM275 EBCDIC-BR IBM281 EBCDIC-JP-E IBM423 ebcdic-cp-gr IBM851 IBM864 IBM868 cp-ar
  IBM880 EBCDIC-Cyrillic IBM891 IBM903 IBM904 IBM905 ebcdic-cp-tr IEC_P27-1 INIS INIS-8
  INIS-cyrillic INVARIANT ISO-10646-J-1 ISO-10646-UCS-2 csUnicode ISO-10646-UCS-4 csUCS4
  ISO-10646-UCS-Basic ISO-10646-Unicode-Latin1 ISO-10646 ISO-10646-UTF-1 ISO-11548-1 ISO-2022-CN
  csISO2022CN ISO-2022-CN-EXT ISO-2022-JP csISO2022JP ISO-2022-JP-2 csISO2022JP2 ISO-2022-KR
  csISO2022KR ISO-8859-1-Windows-3.0-Latin-1 ISO-8859-1-Windows-3.1-Latin-1
  ISO-8859-2-Windows-Latin-2 ISO-8859-9-Windows-Latin-5 ISO-8859-6-E ISO_8859-6-E ISO-8859-6-I
  ISO_8859-6-I ISO-8859-8-E ISO_8859-8-E ISO-8859-8-I ISO_8859-8-I ISO-Unicode-IBM-1261
  ISO-Unicode-IBM-1264 ISO-Unicode-IBM-1265 ISO-Unicode-IBM-1268 ISO-Unicode-IBM-1276 iso-ir-90
  ISO_10367-box ISO_2033-1983 ISO_5427 ISO_5427:1981 ISO_5428:1980 ISO_646.basic:1983
  ISO_646.irv:1983 irv ISO_6937-2-25 ISO_6937-2-add ISO_8859-supp IT ISO646-IT JIS_C6220-1969-jp
  JIS_C6220-1969 katakana JIS_C6220-1969-ro ISO646-JP jp JIS_C6226-1978 JIS_C6226-1983
  JIS_X0208-1983 x0208 JIS_C6229-1984-a JIS_C6229-1984-b JIS_C6229-1984-b-add JIS_C6229-1984-hand
  JIS_C6229-1984-hand-add JIS_C6229-1984-kana JIS_Encoding csJISEncoding JIS_X0201 X0201
  csHalfWidthKatakana JIS_X0212-1990 x0212 JUS_I.B1.002 ISO646-YU JUS_I.B1.003-mac
  JUS_I.B1.003-serb KOI7-switched KSC5636 ISO646-KR KZ-1048 RK1048 STRK1048-2002 latin-greek
  Latin-greek-1 latin-lap Microsoft-Publishing MNEM MNEMONIC MSZ_7795.3 ISO646-HU NATS-DANO
  NATS-DANO-ADD NATS-SEFI NATS-SEFI-ADD NC_NC00-10:81 ISO646-CU NF_Z_62-010 ISO646-FR fr
  NF_Z_62-010_(1973) ISO646-FR1 NS_4551-1 ISO646-NO no NS_4551-2 ISO646-NO2 OSD_EBCDIC_DF03_IRV
  OSD_EBCDIC_DF04_1 OSD_EBCDIC_DF04_15 PC8-Danish-Norwegian PC8-Turkish PT ISO646-PT PT2
  ISO646-PT2 PTCP154 PT154 Cyrillic-Asian SCSU csSCSU SEN_850200_B ISO646-FI ISO646-SE FI se
  SEN_850200_C ISO646-SE2 T.101-G2 T.61-7bit T.61-8bit T.61 TSCII UNICODE-1-1 UNICODE-1-1-UTF-7
  UNKNOWN-8BIT us-dk UTF-7 csUTF7 UTF-7-IMAP Ventura-International Ventura-Math Ventura-US
  videotex-suppl VIQR VISCII csVISCII`;

/** Whether a name that dfdlc does not have is one that a valid schema may use. */
export function isRegisteredEncoding(name: string): boolean {
  const key = encodingKeyOf(name);
  return words(lacking).some((each) => encodingKeyOf(each) === key);
}
