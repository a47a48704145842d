/* The code pages that the compiler loads on demand, and the ICU converter that each comes from. */

/** A name such as IBM875 also stands for cp875, ibm-875, x-IBM875, csIBM875 and the CCSID. */
const ibm = (ccsid, aliases = "") => ({ name: `IBM${ccsid}`, converter: `ibm-${ccsid}`, aliases });

const named = (name, converter, aliases) => ({ name, converter, aliases });

const ebcdicPages = [
  ibm(290, "EBCDIC-JP-kana"),
  ibm(420, "ebcdic-cp-ar1"),
  ibm(424, "ebcdic-cp-he"),
  named("IBM-Thai", "ibm-838", "838 9030 csIBMThai"),
  ibm(870, "ebcdic-cp-roece ebcdic-cp-yu"),
  ibm(918, "ebcdic-cp-ar2"),
  ibm(12712, "ebcdic-he"),
  ibm(16804, "ebcdic-ar"),
  ...[803, 875, 1025, 1026, 1097, 1112, 1122, 1123, 1130, 1132, 1137].map((ccsid) => ibm(ccsid)),
  ...[1153, 1154, 1155, 1156, 1157, 1158, 1160, 1164].map((ccsid) => ibm(ccsid)),
  ...[4971, 5123, 8482, 9067].map((ccsid) => ibm(ccsid)),
];

const asciiPages = [
  named("KOI8-R", "ibm-878", "878 koi8 KOI8_R csKOI8R windows-20866"),
  named("KOI8-U", "ibm-1168", "1168 KOI8_U csKOI8U windows-21866"),
  named("windows-874", "windows-874-2000", "874 1162 MS874 x-windows-874 cswindows874"),
  named("macintosh", "macos-0_2-10.2", "mac MacRoman x-MacRoman csMacintosh windows-10000"),
];

/** `doubleBytes` names the page's double-byte part, which is an encoding too. */
const mixedPages = [
  { ...ibm(930, "5026 x-IBM930A"), doubleBytes: "IBM300" },
  { ...ibm(939, "931 5035 x-IBM939A"), doubleBytes: "IBM300" },
  { ...ibm(1390), doubleBytes: "IBM16684" },
  { ...ibm(1399), doubleBytes: "IBM16684" },
  { ...ibm(933), doubleBytes: "IBM834" },
  { ...ibm(1364), doubleBytes: "IBM4930" },
  { ...ibm(935), doubleBytes: "IBM837" },
  { ...ibm(1388, "9580"), doubleBytes: "IBM4933" },
  { ...ibm(937), doubleBytes: "IBM835" },
  { ...ibm(1371), doubleBytes: "IBM9027" },
];

const doubleBytePages = [...new Set(mixedPages.map(({ doubleBytes }) => doubleBytes))].map(
  (name) => ({
    name,
    converter: mixedPages.find(({ doubleBytes }) => doubleBytes === name).converter,
    aliases: { IBM300: "4396", IBM16684: "20780" }[name] ?? "",
  }),
);

const [row, lead, digit] = [
  [0xa1, 0xfe],
  [0x81, 0xfe],
  [0x30, 0x39],
];

/**
 * `longCodes` and `firstAstralCode` are as in runtime-min/charsets/multi-byte.ts. `corrections` has
 * the codes where ICU follows a vendor, and we follow the national standard, as iconv does.
 */
const multiBytePages = [
  {
    ...named("GB2312", "ibm-1383", "1383 EUC-CN EUC_CN x-EUC-CN ibm-eucCN csGB2312"),
    corrections: { a3a7: "\uff07" },
  },
  named("GBK", "windows-936-2000", "936 1386 MS936 windows-936 x-mswin-936 csGBK"),
  {
    ...named("GB18030", "gb18030", "1392 5488 windows-54936 csGB18030"),
    longCodes: [lead, digit, lead, digit],
    firstAstralCode: 0x10000 + (0x90 - 0x81) * 12600,
  },
  named("Big5", "windows-950-2000", "950 MS950 windows-950 x-windows-950 x-big5 csBig5"),
  named("Big5-HKSCS", "ibm-1375", "1375 Big5_HKSCS big5hk HKSCS-BIG5 csBig5HKSCS"),
  {
    ...named(
      "EUC-JP",
      "euc-jp-2007",
      "954 5050 33722 EUC_JP eucJP x-euc-jp eucjis ujis csEUCPkdFmtJapanese " +
        "Extended_UNIX_Code_Packed_Format_for_Japanese",
    ),
    longCodes: [[0x8f, 0x8f], row, row],
    corrections: {
      a1c1: "\u301c",
      a1c2: "\u2016",
      a1dd: "\u2212",
      a1f1: "¢",
      a1f2: "£",
      a2cc: "¬",
    },
  },
  {
    ...named("EUC-KR", "ibm-970", "970 EUC_KR eucKR ibm-eucKR windows-51949 csEUCKR"),
    corrections: { a2e6: "€", a2e7: "®", a2e8: "\u327e" },
  },
  named(
    "windows-949",
    "windows-949-2000",
    "949 1363 MS949 x-windows-949 UHC KS_C_5601-1987 KS_C_5601-1989 KSC_5601 korean iso-ir-149 " +
      "csKSC56011987",
  ),
  {
    ...named("EUC-TW", "euc-tw-2014", "964 EUC_TW eucTW x-EUC-TW ibm-eucTW cns11643"),
    longCodes: [[0x8e, 0x8e], [0xa1, 0xb0], row, row],
  },
];

const kinds = {
  ebcdic: ebcdicPages,
  ascii: asciiPages,
  double: doubleBytePages,
  mixed: mixedPages,
  multi: multiBytePages,
};

export const catalogue = Object.entries(kinds).flatMap(([kind, pages]) =>
  pages.map((page) => ({ kind, ...page })),
);
