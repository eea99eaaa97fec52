// The words that headings use, in the languages of the agencies that publish most records.
import { withoutAccents } from '../../../base/text.ts';

/** Lower case, no accents, and one space for any punctuation. */
export function fold(text: string): string {
  const spaced = text.slice(0, 300).replace(/(\p{Ll}|\d(?=\p{Lu}\p{Ll}))(\p{Lu})/gu, '$1 $2');
  return withoutAccents(spaced, 'NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const whole = (words: string): RegExp => new RegExp(`^(?:${withoutAccents(words, 'NFKD')})$`, 'u');
export const among = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?![a-zа-я])`, 'u');

/** To be tested on folded text. */
export const WORDS = {
  date: among(
    'date|dates|datetime|time|timestamp|day|fecha|data|datum|dato|dia|jour|tag|zeit|zeitpunkt|zeitstempel|period|gmt|utc|month|mes|mois|monat|week|yyyy|yyyymmdd|дата|日期|日付|年月日|时间',
  ),
  year: whole(
    '(calendar |water |hydrological )?year|year nu|wy|yr|yy|yyyy|y|ano|anio|anno|annee|an|jahr|jaar|ar|rok|год|年|年份',
  ),
  waterYear: whole('water year|wy'),
  month: whole('month|month nu|mon|mo|mm|mth|m|mes|mese|mois|monat|maand|seas|season|месяц|月|月份'),
  day: whole('day( of month)?|dd|dy|da|d|dia|giorno|jour|tag|dag|день|日'),
  dayOfYear: whole('doy|day of year|julian( day)?|jday|yday|jd'),
  hour: whole(
    '(hour|hr|hh|hora|heure|stunde|ora|uur|time|hh mm|hhmm|hh mm ss|uhrzeit|zeit|he|время|时|時)( ending| utc| gmt| local| [a-z]{1,2}[sd]t)?',
  ),
  minute: whole('minutes?|minuto|mn|mi'),
  dekad: whole('dekad|dekade|decad[ae]?|decena|10 day'),
  week: whole('(iso |calendar )?week( no| number)?|wk|semana|semaine|woche|kw|uke|vecka|viikko'),
  calendar: whole('week|wk|weekday|dow|quarter|semana|semaine|woche|dowy'),
  issue: among(
    'issue|issued|issuance|init|initial|initialisation|initialization|reference|ref|t0|basis|origin|run|forecast (date|time)|emision|emission',
  ),
  valid: among('valid|validity|target|lead|validez|echeance'),
  lead: among('lead|leadtime|horizon|horizonte|ahead|echeance|forecast (hour|day|period)'),
  revised: among('updated?|modified|created|retrieved|approved|revised|exported|published'),
  ending: among('ending|end|ended'),
  member: whole(
    '(ens(emble)? ?)?(member|members|mem|ensemble|ens|trace|reali[sz]ation|replicate|scenario|miembro|membre)( (id|no|number|index|name|year))?',
  ),
  unit: whole(
    'units?( of measure(ment)?| name| symbol| code)?|uom|unidad(es)?( de medida)?|unidade|unite|[a-z]*einheit|.* units?|eenheid|unita|ts unit ?(name|symbol)',
  ),
  key: whole(
    '(.* )?(id|uuid|guid)|objectid|fid|(record|row|obs) (number|no|nr|num)|parm cd|stat cd|((station|site|stn|gauge|gage|location|reservoir|plant|sensor|parameter|param|variable|series|ts|estacion|estacao|messstelle|statistic|element|river|embalse|monitoring location)( ?(id|no|nr|number|num|code|cd|name|type|codigo|reference))?)|(code|codigo|nombre|nom|cod) (de |du )?(station|site|estacion|estacao|embalse)|name|measure|parametro|etiqueta|duration',
  ),
  seriesKey: among(
    'station|site|stn|gauge|gage|location|reservoir|plant|parameter|param|variable|series|ts|estacion|estacao|messstelle|river|embalse|name|nombre|nom',
  ),
  identifier: among('id|objectid|fid|no|nr|number|num|code|cd|codigo|station|site|stn|param'),
  flag: among(
    'flags?|quality|qual|qc|qa|qualifiers?|qualification|qualite|qualitat|calidad|sym|symbols?|symbole|status|statut|estado|cd|code|codigo|grade|grado|qn|approval|aprobacion|methode?|metodo|continuite|interpolation|version|remarks?|notes?|comments?|consistencia|completeness|(validated|estimated|count)$',
  ),
  place: whole(
    '((dec(imal)?|station|site|gauge) )?(lat|latitude|latitud|lon|long|lng|longitude|longitud)( (x|y|va|dd|deg|degrees|wgs ?84))?|easting|northing|(utm|coord[a-z]*) [xy]|[xy] (utm|coord[a-z]*)|rechtswert|hochwert|geometry|altitud|altitude|tz|time ?zone|utc offset',
  ),
  aboutTheSite: among('x|y|z|area|drainage|catchment|datum|alt|elevation|elev|huc|srid|epsg'),
  scale: whole('scale( factor)?|multiplier|factor'),
  dataType: whole('(data )?type'),
  counter: whole('|index|idx|no|nr|n|row|ordinate|unnamed 0|x|objectid|fid|b c'),
  generic: whole('|values?|valeur|valor|valore|wert|waarde|result|resultat|reading|obs value|data|значение'),
  total: among(
    'totals?|subtotal|sum|suma|summe|somme|mean|average|avg|media|promedio|moyenne|mittel|mittelwert|min|minimum|max|maximum|median|std|stand|count|annual|ann|anual|year',
  ),
  flowing: among(
    '[a-z]*flows?|q|discharge|releases?|spills?|spillage|runoff|demand|diversions?|withdrawals?|evap[a-z]*|caudal(es)?|aportes?|aportacion(es)?|apports?|debits?|vazao|afluencia|[a-z]*fluss|portata|vertimientos?|turbined?|расход|приток',
  ),
  stored: among(
    'storage|stored|contents?|almacenamiento|almacenado|reservas?|stock|inhalt|speicherinhalt|capacity|snow|snowpack|swe|moisture',
  ),
  level: among(
    'levels?|stage|elevation|elev|height|head|nivel|niveau|cota|hauteur|wasserstand|pegel|livello|h|уровень',
  ),
  rain: among('precip[a-z]*|prec|prcp|ppt|p|rain[a-z]*|lluvia|chuva|pluie|niederschlag|evap[a-z]*|pet|etp|et0?'),
  temperature: among('temp[a-z]*|t|t2m|tmin|tmax|tmean|tavg|tas'),
  missing: whole('|na|na n|n a|n d|nd|nan|null|none|nil|missing|m|s d|sd|no data|nodata|lacune|lucke|x'),
};

const MONTHS = [
  'january janvier enero janeiro januar janner gennaio januari январь января',
  'february fevrier febrero fevereiro februar febbraio februari февраль февраля',
  'march mars marzo marco marz maerz mrz maart mrt март марта',
  'april avril abril aprile апрель апреля',
  'may mai mayo maio maggio mei maj май мая',
  'june juin junio junho juni giugno июнь июня',
  'july juillet julio julho juli luglio июль июля',
  'august aout agosto augustus augusti август августа',
  'september septembre septiembre setiembre setembro settembre сентябрь сентября',
  'october octobre octubre outubro oktober ottobre октябрь октября',
  'november novembre noviembre novembro ноябрь ноября',
  'december decembre diciembre dezembro dezember dicembre desember декабрь декабря',
];

const MONTH_NUMBERS = new Map(
  MONTHS.flatMap((names, index) =>
    fold(names)
      .split(' ')
      .flatMap((name) => [name, name.slice(0, 4), name.slice(0, 3)])
      .filter((name) => name !== 'jui')
      .map((name) => [name, index + 1] as const),
  ),
);

/** 1 to 12, for a folded name or its abbreviation. */
export function monthNumber(word: string): number | undefined {
  return MONTH_NUMBERS.get(word);
}

/** A month, or a season dated at its middle month (DJF is January) or at its second (DJ is January too). */
export function monthOrSeason(text: string): number | undefined {
  const word = fold(text);
  const season = /^[a-z]{2,3}$/.test(word) ? 'djfmamjjasondj'.indexOf(word) : -1;
  return monthNumber(word) ?? (season >= 0 && season < 12 ? season + 1 : undefined);
}
