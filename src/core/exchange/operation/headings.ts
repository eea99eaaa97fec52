// What a heading says that a column of a record of operation is.
import { withoutAccents } from '../../base/text.ts';
import { fold } from '../formats/cells/words.ts';
import { ROLE_QUANTITIES, type Role } from './roles.ts';
import type { Source } from './sources.ts';

/** A `part` is one way out among several, such as the spillway. `other` is known to be none of the roles. */
export type Heading = Role | 'part' | 'other';

/** Whole words, and stems that may stand anywhere, for languages that join their words or use no spaces. */
function says(words: string, stems: string): RegExp {
  return new RegExp(`(?:^| )(?:${words})(?!\\p{L})|${withoutAccents(stems, 'NFKD')}`, 'u');
}

/** The first that fits the heading and its unit decides: "turbine flow" is a release, and "turbine output (MW)" a power. */
const HEADINGS: readonly (readonly [Heading, RegExp])[] = [
  [
    'other',
    says(
      'toc|top|target|guide|rule|curve|max|min|maximum|minimum|maximo|minimo|capacity|capacidade?|capacite|frl|dead|change|delta|variacion|variation|tail|tw|aval|rain|lluvia|chuva|pluie|temp|snow|price|demand|forecast|area|gate opening|head|normal|last year',
      'tailwater|jusante|tailrace|precip|rainfall|temperat|niederschlag|unterwasser|stauziel|降水|雨量|강우',
    ),
  ],
  [
    'evaporation',
    says('evp|loss|losses|perdidas|pertes', 'evap|verdunst|fordamp|buharla|parowanie|испарен|蒸发|蒸発|증발'),
  ],
  [
    'power',
    says(
      'power|gen|energy|output|mw|mwh|gwh|kwh',
      'generat|generac|geracao|energi|potenc|potenz|puissance|produ[ck]|produz|leistung|erzeug|uretim|мощност|выработ|发电|発電|出力',
    ),
  ],
  [
    'inflow',
    says(
      'q ?in|in flow|flow in|inf|infl|q ?zu|q ?e|q ?afl?|ingresos?|giris|gelen',
      'inflow|aport|apport|afluen|affluen|afflus|entrad|entrant|entree|ingress|zufl|zulauf|tilsig|tillrinn|tillop|tulovirt|instroom|doplyw|dopływ|pritok|приток|入库|入庫|流入|유입',
    ),
  ],
  [
    'part',
    says(
      'power|gen|generation|outlets?|gates?|valves?|canals?|riego|pumping|pumped|eflow|toma',
      'spill|turbin|penstock|bypass|sluice|diver[st]|withdraw|irriga|verti[dm]|verte[dn]|alivi|devers|evacu|sfior|uberlauf|ueberlauf|entlast|grundablass|entnahme|overlop|flomtap|ecolog|savak|холост|弃水|发电流量',
    ),
  ],
  [
    'release',
    says(
      'q ?out|out|rel|q ?ab|q ?s|q ?def|cikis|cikan',
      'outflow|releas|discharg|salid|saida|desembals|desagu|descarg|efluen|effluen|defluen|defluss|egres|extracc|erogad|erogat|rilasc|uscit|sortant|sortie|lach[eu]|restitu|abgabe|abfl|ablauf|ausfl|tapping|tappning|avlop|juoksutus|uitstroom|odplyw|odpływ|odtok|сброс|отток|出库|出庫|放流|방류',
    ),
  ],
  [
    'storage',
    says(
      's|v|vol|stor|sto|stock|contents?|reservas?|agua|live',
      'storage|stored|volum|almacen|embalsad|armazen|invas|inhalt|inhoud|stauraum|fullung|magasin|remplissage|hacim|pojemn|objem|объем|库容|蓄水量|貯水量|저수량',
    ),
  ],
  [
    'level',
    says(
      'h|z|el|ele|wl|wse|wsel|lvl|pool|stage|cota|cote|kote?|quota|forebay|height',
      'level|elev|nivel|niveau|livello|wasserstand|pegel|stauh|spiegel|vannstand|vattenst|peil|rzedna|hladina|seviye|уровень|отметка|水位|수위',
    ),
  ],
];

/** Tells a “power release” with no unit from a power. */
const FLOWS = /flow|releas|discharg|caudal|debit|vazao|fluss|portata|流量/;

export function canPlay({ quantities }: Source, role: Role): boolean {
  return quantities.length === 0 || quantities.some((quantity) => ROLE_QUANTITIES[role].includes(quantity));
}

/** Undefined where neither the name nor the unit tells. */
export function readHeading(source: Source): Heading | undefined {
  const name = fold(source.name.replace(/\[[^\]]*\]$/, ''));
  function fits(heading: Heading): boolean {
    if (heading === 'power' && FLOWS.test(name)) return false;
    return heading === 'other' || canPlay(source, heading === 'part' ? 'release' : heading);
  }
  const named = HEADINGS.find(([heading, words]) => words.test(name) && fits(heading))?.[0];
  if (named || source.quantities.length === 0) return named;
  if (source.quantities.includes('flow')) return undefined;
  return (
    (['storage', 'level', 'power'] as const).find((role) => source.quantities.includes(ROLE_QUANTITIES[role][0])) ??
    'other'
  );
}
