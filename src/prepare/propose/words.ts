/** Matches any of these whole words, with or without a number after it, and any of these patterns. */
const any = (words: string, ...patterns: RegExp[]): RegExp =>
  new RegExp([`(^| )(${words})\\d*( |$)`, ...patterns.map(({ source }) => source)].join("|"), "u");

const income = any("inc|revenu", /(?<!to )income|salary|wage|earn|einkommen|ingreso|renda/);

/** What columns are commonly called, as lower-case words. */
export const WORDS = {
  price: any(
    "bid[hlu]?|offer|offered|quoted?|premium|prem|fees?|fares?|tariff?|tarifa|charge[ds]?|rent|toll|bill|pris|cena|angebot|beitrag|pr[äa]mie|prime",
    /price|prc|preis|prix|precio|preço|prezzo|prijs|价格|価格|цена|^(amount |amt )?paid( amount)?$/,
    any("apr|adr|(int|interest|loan|note|daily|nightly|hourly|room) ?rate|zins\\w*|taux", /^interest$/),
  ),
  base: any(
    "last|prev\\w*|prior|old|former|past|expiring|current|existing|ly|py|vorjahr\\w*|alt|ancien\\w*|anterior|base|list|regular|standard|full|original|catalog\\w*|msrp|rrp",
  ),
  cost: any(
    "costs?|cogs|co[uû]t|costo|coste|custo|pure|technical|tech|expected (claims?|loss\\w*)|risk premium",
    /kosten/,
  ),
  rival: any("market|competitor\\w*|comp|rival|compare|ref|reference|index|living|travel|acquisition"),
  change: any("spread|diff|changed?|(in|de)creased?|ratio|raised?|rise|hike|up|higher|band"),
  partOrSum: any("avg|average|mean|min|max|total|tot|gross|tax|shipping|delivery|origination|late"),
  discount:
    /^(?!.*(price|code)).*(discount|rebate|coupon|rabatt|remise|descuento|desconto|sconto|korting|markdown|(percent|pct) off)/,
  wealth: any("wealth\\w*|savings?|debt|balance", /worth$/, income),
  noAmount:
    /^(ln|log)|(^| )(sensitiv\w*|importan\w*|satisf\w*|rating|score|rank|count|number|freq\w*|days|months|years|age)$/,
  valuation: any(
    "wtp\\w*|valuation|reservation|zahlungsbereitschaft",
    /willing|prepared to (pay|spend)|(max\w*|most|highest)( \w+){0,8} ?(price|pay|bid)|^(max\w*|top|highest) (fare|fee|rent|premium)|would( \w+)? pay|dispuest\w+ a pagar|dispost\w+ a pagar|prête?( e)? à payer|bereit.*zahlen|würden.*zahlen/,
  ),
  bid: any("bids?|bid[hlu]|gebot"),
  lower: any("lower|low|lo|lb|min|minimum|from|left|bottom"),
  upper: any("upper|up|high|hi|ub|max|maximum|to|right|top"),
  buying: any(
    "buys?|sale|sold|won|applied|ordered|booked|enrol+ed|sign(ed)? ?up|retained|redeemed|cho(ice|sen?)|wtp|would you pay|kauf|achat",
    /bought|purchas|accept|conver[ts]|took ?up|take ?up|renew|subscribe|gekauft|achet[eé]|compr[aoó]|willing|intent/,
  ),
  /** The column is a result, but its name does not say of what. */
  result:
    /^((offer|quote|order|deal|policy|bid|first|final) )?(outcome|response|resp|result|status|answers?|ans|vote|decision|yes|r) ?\d?$/,
  /** A yes to something other than this offer. */
  otherMatter: any(
    "marketing|e ?mails?|newsletter|sms|terms|consent|cookies|survey|participate|previous\\w*|prior|past|before|ever|auto",
  ),
  intent: /intent|likel|would/,
  quantity: /qty|quantit|(^| )units( |$)|menge|cantidad|^(demand|sales|orders|purchases|conversions|sold|bought)$/,
  offers: any("trials|offers|offered|quotes|shown|impressions|visitors|leads|invited|asked"),
  count: /^(weights?|count|frequency|freq|customers|respondents|n|(n|num|number of) (customers|respondents|people))$/,
  samplingWeight:
    /^(sampl\w*|survey|design|population|pop|post ?strat\w*|person|household|hh|respondent|final|rak\w+|probability|analytic) ?(weights?|wt|wgt|wght)$|^(p ?weight|wt|wgt|wght|perwt|hhwt|fnlwgt|wt ?fin\w*|gewichtung|pond[eé]ration|ponderador)$/,
  gender: any(
    "gender|sex|sexe|sexo|sesso|g[eé]nero|geschlecht|geslacht|k[öø]n|genre|female|male|woman|women|性别|性別",
  ),
  protected: any(
    "race|racial|ethnic\\w*|nationality|religion|caste|disab\\w*|minorit\\w+|hispanic|protected|sensitive",
  ),
  group: /^((customer|client|user|age|income|social) )?(group|gruppe|groupe|grupo|segment)$|^s$/,
  place: any("region|area|country|state|province|county|city|district|territory|urban|rural"),
  /** With places, what a seller ordinarily knows of a customer before quoting. */
  fact: any(
    "age|alter|âge|edad|idade|old|tenure|years (insured|as \\w+|with \\w+)|channel|plan|tier|segment|member(ship)?|loyalty|device$|device type|visits|record|risk|education|occupation|job|student|senior|household size|(user|customer) (level|type)|purchas\\w+ power",
    income,
  ),
  /** An opinion, or something that is known only afterwards. */
  later: any("would|will|if|to|think|prefer\\w*|cho(ose|sen|ice)|after|post|next|new|final|why|reason"),
  currency: /^currency( code)?$/,
  /** Over eight words, which may mention anything in passing. */
  long: /( \S+){8}/,
  exposure: any("exposure|expo|year fraction"),
};

export type Word = keyof typeof WORDS;
