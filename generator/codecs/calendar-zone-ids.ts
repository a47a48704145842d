/** The short identifiers of time zones in Unicode CLDR, which Intl does not give, by IANA area. */
const placesByArea = {
  Africa: `
    ciabj=Abidjan ghacc=Accra etadd=Addis_Ababa dzalg=Algiers erasm=Asmera mlbko=Bamako
    cfbgf=Bangui gmbjl=Banjul gwoxb=Bissau mwblz=Blantyre cgbzv=Brazzaville bibjm=Bujumbura
    egcai=Cairo macas=Casablanca esceu=Ceuta gncky=Conakry sndkr=Dakar tzdar=Dar_es_Salaam
    djjib=Djibouti cmdla=Douala eheai=El_Aaiun slfna=Freetown bwgbe=Gaborone zwhre=Harare
    zajnb=Johannesburg ssjub=Juba ugkla=Kampala sdkrt=Khartoum rwkgl=Kigali cdfih=Kinshasa
    nglos=Lagos galbv=Libreville tglfw=Lome aolad=Luanda cdfbm=Lubumbashi zmlun=Lusaka
    gqssg=Malabo mzmpm=Maputo lsmsu=Maseru szqmn=Mbabane somgq=Mogadishu lrmlw=Monrovia
    kenbo=Nairobi tdndj=Ndjamena nenim=Niamey mrnkc=Nouakchott bfoua=Ouagadougou bjptn=Porto-Novo
    sttms=Sao_Tome lytip=Tripoli tntun=Tunis nawdh=Windhoek`,
  America: `
    usadk=Adak usanc=Anchorage aiaxa=Anguilla aganu=Antigua braux=Araguaina
    arirj=Argentina/La_Rioja arrgl=Argentina/Rio_Gallegos arsla=Argentina/Salta
    aruaq=Argentina/San_Juan arluq=Argentina/San_Luis artuc=Argentina/Tucuman
    arush=Argentina/Ushuaia awaua=Aruba pyasu=Asuncion brssa=Bahia mxpvr=Bahia_Banderas
    bbbgi=Barbados brbel=Belem bzbze=Belize caybx=Blanc-Sablon brbvb=Boa_Vista cobog=Bogota
    usboi=Boise arbue=Buenos_Aires caycb=Cambridge_Bay brcgr=Campo_Grande mxcun=Cancun
    veccs=Caracas arctc=Catamarca gfcay=Cayenne kygec=Cayman uschi=Chicago mxchi=Chihuahua
    mxcjs=Ciudad_Juarez cayzs=Coral_Harbour arcor=Cordoba crsjo=Costa_Rica clcxq=Coyhaique
    cacfq=Creston brcgb=Cuiaba ancur=Curacao gldkshvn=Danmarkshavn cayda=Dawson caydq=Dawson_Creek
    usden=Denver usdet=Detroit dmdom=Dominica caedm=Edmonton brern=Eirunepe svsal=El_Salvador
    cafne=Fort_Nelson brfor=Fortaleza caglb=Glace_Bay glgoh=Godthab cagoo=Goose_Bay
    tcgdt=Grand_Turk gdgnd=Grenada gpbbr=Guadeloupe gtgua=Guatemala ecgye=Guayaquil gygeo=Guyana
    cahal=Halifax cuhav=Havana mxhmo=Hermosillo usknx=Indiana/Knox usaeg=Indiana/Marengo
    uswsq=Indiana/Petersburg ustel=Indiana/Tell_City usinvev=Indiana/Vevay usoea=Indiana/Vincennes
    uswlz=Indiana/Winamac usind=Indianapolis cayev=Inuvik caiql=Iqaluit jmkin=Jamaica arjuj=Jujuy
    usjnu=Juneau usmoc=Kentucky/Monticello bqkra=Kralendijk bolpb=La_Paz pelim=Lima
    uslax=Los_Angeles uslui=Louisville sxphi=Lower_Princes brmcz=Maceio nimga=Managua brmao=Manaus
    gpmsb=Marigot mqfdf=Martinique mxmam=Matamoros mxmzt=Mazatlan armdz=Mendoza usmnm=Menominee
    mxmid=Merida usmtm=Metlakatla mxmex=Mexico_City pmmqc=Miquelon camon=Moncton mxmty=Monterrey
    uymvd=Montevideo msmni=Montserrat bsnas=Nassau usnyc=New_York usome=Nome brfen=Noronha
    usxul=North_Dakota/Beulah usndcnt=North_Dakota/Center usndnsl=North_Dakota/New_Salem
    mxoji=Ojinaga papty=Panama srpbm=Paramaribo usphx=Phoenix htpap=Port-au-Prince
    ttpos=Port_of_Spain brpvh=Porto_Velho prsju=Puerto_Rico clpuq=Punta_Arenas cayek=Rankin_Inlet
    brrec=Recife careg=Regina careb=Resolute brrbr=Rio_Branco brstm=Santarem clscl=Santiago
    dosdq=Santo_Domingo brsao=Sao_Paulo globy=Scoresbysund ussit=Sitka gpsbh=St_Barthelemy
    casjf=St_Johns knbas=St_Kitts lccas=St_Lucia vistt=St_Thomas vcsvd=St_Vincent
    cayyn=Swift_Current hntgu=Tegucigalpa glthu=Thule mxtij=Tijuana cator=Toronto vgtov=Tortola
    cavan=Vancouver cayxy=Whitehorse cawnp=Winnipeg usyak=Yakutat`,
  Antarctica: `
    aqcas=Casey aqdav=Davis aqddu=DumontDUrville aumqi=Macquarie aqmaw=Mawson aqmcm=McMurdo
    aqplm=Palmer aqrot=Rothera aqsyw=Syowa aqtrl=Troll aqvos=Vostok`,
  Arctic: `
    sjlyr=Longyearbyen`,
  Asia: `
    yeade=Aden kzala=Almaty joamm=Amman rudyr=Anadyr kzaau=Aqtau kzakx=Aqtobe tmasb=Ashgabat
    kzguw=Atyrau iqbgw=Baghdad bhbah=Bahrain azbak=Baku thbkk=Bangkok rubax=Barnaul lbbey=Beirut
    kgfru=Bishkek bnbwn=Brunei inccu=Calcutta ruchita=Chita lkcmb=Colombo sydam=Damascus
    bddac=Dhaka tldil=Dili aedxb=Dubai tjdyu=Dushanbe cyfmg=Famagusta gazastrp=Gaza hebron=Hebron
    hkhkg=Hong_Kong mnhvd=Hovd ruikt=Irkutsk idjkt=Jakarta iddjj=Jayapura jeruslm=Jerusalem
    afkbl=Kabul rupkc=Kamchatka pkkhi=Karachi npktm=Katmandu rukhndg=Khandyga rukra=Krasnoyarsk
    mykul=Kuala_Lumpur mykch=Kuching kwkwi=Kuwait momfm=Macau rugdx=Magadan idmak=Makassar
    phmnl=Manila ommct=Muscat cynic=Nicosia runoz=Novokuznetsk ruovb=Novosibirsk ruoms=Omsk
    kzura=Oral khpnh=Phnom_Penh idpnk=Pontianak kpfnj=Pyongyang qadoh=Qatar kzksn=Qostanay
    kzkzo=Qyzylorda mmrgn=Rangoon saruh=Riyadh vnsgn=Saigon ruuus=Sakhalin uzskd=Samarkand
    krsel=Seoul cnsha=Shanghai sgsin=Singapore rusred=Srednekolymsk twtpe=Taipei uztas=Tashkent
    getbs=Tbilisi irthr=Tehran btthi=Thimphu jptyo=Tokyo rutof=Tomsk mnuln=Ulaanbaatar
    cnurc=Urumqi ruunera=Ust-Nera lavte=Vientiane ruvvo=Vladivostok ruyks=Yakutsk
    ruyek=Yekaterinburg amevn=Yerevan`,
  Atlantic: `
    ptpdl=Azores bmbda=Bermuda eslpa=Canary cvrai=Cape_Verde fotho=Faeroe ptfnc=Madeira
    isrey=Reykjavik gsgrv=South_Georgia shshn=St_Helena fkpsy=Stanley`,
  Australia: `
    auadl=Adelaide aubne=Brisbane aubhq=Broken_Hill audrw=Darwin aueuc=Eucla auhba=Hobart
    auldc=Lindeman auldh=Lord_Howe aumel=Melbourne auper=Perth ausyd=Sydney`,
  Etc: `
    gmt=GMT utc=UTC unk=UTC`,
  Europe: `
    nlams=Amsterdam adalv=Andorra ruasf=Astrakhan grath=Athens rsbeg=Belgrade deber=Berlin
    skbts=Bratislava bebru=Brussels robuh=Bucharest hubud=Budapest debsngn=Busingen mdkiv=Chisinau
    dkcph=Copenhagen iedub=Dublin gigib=Gibraltar gggci=Guernsey fihel=Helsinki imdgs=Isle_of_Man
    trist=Istanbul jesth=Jersey rukgd=Kaliningrad uaiev=Kiev rukvx=Kirov ptlis=Lisbon
    silju=Ljubljana gblon=London lulux=Luxembourg esmad=Madrid mtmla=Malta fimhq=Mariehamn
    bymsq=Minsk mcmon=Monaco rumow=Moscow noosl=Oslo frpar=Paris metgd=Podgorica czprg=Prague
    lvrix=Riga itrom=Rome rukuf=Samara smsai=San_Marino basjj=Sarajevo rurtw=Saratov
    uasip=Simferopol mkskp=Skopje bgsof=Sofia sesto=Stockholm eetll=Tallinn altia=Tirane
    ruuly=Ulyanovsk livdz=Vaduz vavat=Vatican atvie=Vienna ltvno=Vilnius ruvog=Volgograd
    plwaw=Warsaw hrzag=Zagreb chzrh=Zurich`,
  Indian: `
    mgtnr=Antananarivo iodga=Chagos cxxch=Christmas cccck=Cocos kmyva=Comoro tfpfr=Kerguelen
    scmaw=Mahe mvmle=Maldives muplu=Mauritius ytmam=Mayotte rereu=Reunion`,
  Pacific: `
    wsapw=Apia nzakl=Auckland pgraw=Bougainville nzcht=Chatham clipc=Easter vuvli=Efate
    kipho=Enderbury tkfko=Fakaofo fjsuv=Fiji tvfun=Funafuti ecgps=Galapagos pfgmr=Gambier
    sbhir=Guadalcanal gugum=Guam ushnl=Honolulu kicxi=Kiritimati fmksa=Kosrae mhkwa=Kwajalein
    mhmaj=Majuro pfnhv=Marquesas ummdy=Midway nrinu=Nauru nuiue=Niue nfnlk=Norfolk ncnou=Noumea
    asppg=Pago_Pago pwror=Palau pnpcn=Pitcairn fmpni=Ponape pgpom=Port_Moresby ckrar=Rarotonga
    mpspn=Saipan pfppt=Tahiti kitrw=Tarawa totbu=Tongatapu fmtkk=Truk umawk=Wake wfmau=Wallis`,
};

/** The IANA name for each short identifier that the pattern letter V reads. */
export const shortZoneIds: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(placesByArea).flatMap(([area, places]) =>
    [...places.matchAll(/(\w+)=(\S+)/g)].map(([, id, place]) => [id, `${area}/${place}`]),
  ),
);
