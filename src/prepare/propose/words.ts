// What columns are commonly called. Each pattern is tested on a name as lower-case words.

/** A pattern that matches any of these whole words or phrases, with or without a number after it. */
const anyWord = (words: string): RegExp => new RegExp(`(^| )(${words})\\d*( |$)`, "u");
const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "u");

export const RATE = anyOf(
  /^interest$/,
  anyWord("apr|adr|(int|interest|loan|note|daily|nightly|hourly|room) ?rate|zins\\w*|taux"),
);
export const PRICE = anyOf(
  /price|prc|preis|prix|precio|preço|prezzo|prijs|价格|価格|цена|^(amount |amt )?paid( amount)?$/,
  anyWord("bid|offer|offered|quoted?|premium|prem|fees?|fares?|tariff?|tarifa|charge[ds]?|rent|toll|bill"),
  anyWord("pris|cena|angebot|beitrag|pr[äa]mie|prime"),
  RATE,
);
/** Any sum of money, or any rate, which may or may not be a price. */
export const AMOUNT = anyOf(
  /cost/,
  anyWord("amount|amnt|amt|total|subtotal|spend|spent|spending|payment|pay|paid|interest|rate|value|sales|revenue"),
  anyWord("montant|betrag|importe|valor"),
);
/** An earlier price or a list price. */
export const BASE = anyOf(
  anyWord("last|prev\\w*|prior|old|former|past|expiring|current|existing|ly|py|vorjahr\\w*|alt|ancien\\w*|anterior"),
  anyWord("base|list|regular|standard|full|original|catalog\\w*|msrp|rrp"),
);
export const COST = anyOf(
  /kosten/,
  anyWord("costs?|cogs|co[uû]t|costo|coste|custo|pure|technical|tech|expected (claims?|loss\\w*)|risk premium"),
);
/** Somebody else's price, or a difference between prices. */
export const NOT_CHARGED = anyWord(
  "market|competitor\\w*|comp|rival|compare|ref|reference|spread|diff|change|increase|ratio|index",
);
/** A part, a sum or a summary of prices. */
export const PART_OR_SUM = anyWord("avg|average|mean|min|max|total|gross|tax|shipping|delivery|origination|late");
export const THIS_PRICE = anyWord("new|final|offer|offered|quoted?|renewal|unit|net|sale|selling|actual|shown|paid");
export const DISCOUNT = /discount(?!ed)|rabatt|remise|descuento|desconto|sconto|korting|markdown|(percent|pct) off/;
export const PRICE_BAND = anyOf(PRICE, DISCOUNT, /change|increase|decrease|raise|rise|hike|cheap|expensive|band/);
export const INCOME = /(?<!to )income|salary|wage|earn|einkommen|revenu( |$)|ingreso|renda|(^| )inc( |$)/;
export const PERSONAL_MONEY = anyOf(INCOME, /wealth|worth$|saving|debt|balance/);
export const AGE = anyWord("age|alter|âge|edad|idade|old");
export const NOT_AN_AMOUNT =
  /^(ln|log)|(^| )(sensitiv\w*|importan\w*|satisf\w*|rating|score|rank|count|number|freq\w*|days|months|years|age)$/;
export const MEASURE = anyOf(
  AGE,
  anyWord("years?|hours?|minutes?|km|miles?|times|often|many|size|far|long|distance|travel|wait"),
);

export const VALUATION =
  /(^| )(wtp\w*|valuation|reservation|zahlungsbereitschaft)( |$)|willing|prepared to (pay|spend)|(max\w*|most|highest)( \w+){0,8} ?(price|pay|bid)|^(max\w*|top|highest) (fare|fee|rent|premium)|would( \w+)? pay|expensive|dispuest\w+ a pagar|dispost\w+ a pagar|prête?( e)? à payer|bereit.*zahlen|würden.*zahlen/;
/** Amounts that a survey asks for beside the most that one would pay. */
export const NEAR_VALUATION = /bargain|cheap|budget|worth|^(v|value)$|fair price|how much/;
export const ASKS_AMOUNT = /(^| )(most|max\w*|highest|how much|wtp|valuation)( |$)|^willingness to pay$/;
export const LOWER = anyWord("lower|low|lo|lb|min|minimum|from|left|bottom");
export const UPPER = anyWord("upper|up|high|hi|ub|max|maximum|to|right|top");

export const BUYING = anyOf(
  /bought|purchas|accept|conver[ts]|took ?up|take ?up|renew|subscribe|gekauft|achet[eé]|compr[aoó]|willing|intent/,
  anyWord("buys?|sale|sold|won|applied|ordered|booked|enrol+ed|sign(ed)? ?up|retained|redeemed|cho(ice|sen?)"),
  anyWord("wtp|would you pay|kauf|achat"),
);
/** Names that say that the column is a result, but not of what. */
export const RESULT =
  /^((offer|quote|order|deal|policy|bid|first|final) )?(outcome|response|resp|result|status|answers?|ans|vote|decision|success|target|yes|y|r) ?\d?$/;
/** A yes to something other than this offer. */
export const OTHER_MATTER = anyWord(
  "marketing|e ?mails?|newsletter|sms|terms|consent|cookies|survey|participate|previous\\w*|prior|past|before|ever|auto",
);
export const ASKING = /intent|likel|would|will|interest|probab|did you|decision|status/;
export const QUANTITY = /qty|quantit|(^| )units( |$)|menge|cantidad|(lbs|kg)$|^(demand|sales|orders|volume)$/;
export const COUNT =
  /^(weights?|count|frequency|freq|customers|respondents|n|(n|num|number of) (customers|respondents|people))$/;
export const OFFERS = anyWord("trials|offers|offered|quotes|shown|impressions|visitors|leads|invited|asked");
export const SAMPLING_WEIGHT =
  /^(sampl\w*|survey|design|population|pop|post ?strat\w*|person|household|hh|respondent|final|rak\w+|probability|analytic) ?(weights?|wt|wgt|wght)$|^(p ?weight|wt|wgt|wght|perwt|hhwt|fnlwgt|wt ?fin\w*|gewichtung|pond[eé]ration|ponderador)$/;

export const GENDER = anyWord(
  "gender|sex|sexe|sexo|sesso|g[eé]nero|geschlecht|geslacht|k[öø]n|genre|female|male|woman|women|性别|性別",
);
export const WOMAN =
  /^(f|w|female|woman|women|femme|f[eé]minin[oe]?|femenino|mujer|mulher|frau|weiblich|donna|vrouw|女性?)$/;
export const MAN = /^(m|male|man|men|homme|masculin[oe]?|hombre|homem|mann|männlich|uomo|男性?)$/;
export const PROTECTED = anyWord(
  "race|racial|ethnic\\w*|nationality|religion|caste|disab\\w*|minorit\\w+|hispanic|protected|sensitive",
);
/** These name a people only alone or as a share: Black Friday and white wine are no groups. */
export const PEOPLE = anyWord("(non ?)?white|black|asian|latin[oax]|indigenous|foreign|(im)?migrants?");
export const GROUP = /^((customer|client|user|age|income|social) )?(group|gruppe|groupe|grupo|segment)$|^s$/;
/** What a seller commonly knows of a customer, and people commonly compare. */
export const PLACE_OR_AGE = anyOf(AGE, anyWord("region|area|country|state|province|city|urban|rural|senior|student"));
