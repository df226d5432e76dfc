"""The words that people put at the head of a column, and in a status column. All are lower case, without accents."""

import re
import unicodedata

from bathtub.reading.cells import Cell, clean


def fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(cell: Cell) -> list[str]:
    """Split at spaces, punctuation, digits and humps: `TimeToFailure_h` is time, to, failure, h."""
    return re.findall(r"[^\W\d_]+|\d+", fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", clean(cell))))


def word_set(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


TIME = word_set(
    """time times age ages life lives lifetime lifetimes lifespan duration durations ttf tbf tte runtime uptime futime
    survtime stime failtime failuretime mileage odometer distance usage tenure hours hrs minutes seconds days weeks
    months years cycles kilocycles megacycles miles km kilometers kilometres revolutions operations landings
    zeit alter dauer lebensdauer laufzeit standzeit ausfallzeit betriebszeit betriebsdauer stunden betriebsstunden tage
    monate jahre zyklen lastwechsel laufleistung temps duree vie heures jours mois annees tiempo tiempos edad duracion
    vida horas dias meses anos ciclos tempo tempos idade duracao durata eta ore giorni mesi anni cicli tijd leeftijd
    levensduur uren dagen czas wiek godziny tid timer timmar время наработка часы 时间 寿命 時間"""
)
UNITS = word_set(
    "hours hrs minutes seconds days weeks months years cycles miles km stunden tage heures jours horas dias"
)
WEAK_TIME = word_set("t x h hr hour day week month cycle period interval survival surv exit stop")
# A time under one of these names may be a covariate: the unit's age, or its owner's, when the study began.
AGE = word_set("age ages alter edad idade eta leeftijd wiek")
AT_THE_START = word_set(
    "baseline diagnosis dx onset enrolment enrollment initial patient operator driver owner customer"
)
# Names that no covariate has.
LIFETIME = word_set(
    "life lives lifetime lifetimes lifespan ttf tbf tte futime survtime stime failtime failuretime lebensdauer"
)
CUMULATIVE = word_set("total cumulative cumulated cum accumulated sum")
EXPOSURE = word_set("exposure fleet person")
# What a unit was tested under or belongs to. Whole numbers under these names are not counts.
CONDITION = word_set(
    """load stress strain volt volts voltage kv kilovolts celsius kelvin humidity rpm torque current power size length
    width thickness diameter dose batch lot machine line site plant level grade stage score model type year"""
)
NOT_TIME = word_set(
    """cost costs price temp temperature pressure speed rate per repair downtime down ttr mttr mtbf mttf warranty
    timestamp stamp calendar custo costo coste kosten reparo"""
)
IDENTIFIER = word_set("id serial sn index idx row obs rownames unnamed rank order nr no item seriennummer")
DATE = word_set("date dates datum fecha data dt")
FAILURE = word_set(
    """fail fails failed failure failures event events broken broke dead death deaths died defect defective fault
    faulty breakdown observed uncensored ausfall ausfalle ausgefallen defekt kaputt ereignis panne pannes defaillance
    defaillant defaillante evenement falla fallas fallo fallos fallado fallida fallido averia averiado evento falha
    falhas falhou guasto guasti rotto defecto storing gefaald kapot awaria uszkodzony отказ 故障 失效"""
)
SURVIVAL = word_set(
    """censored suspended suspension suspensions susp running alive survived survivor survivors surviving working
    operating operational unfailed intact runout active functioning zensiert lauft intakt uberlebt censurado censurada
    censurados suspendido suspendida suspenso suspensao funcionando operando operativo censurato sospeso funzionante
    suspendu gecensureerd werkend sprawny работает 删失"""
)
# Those who survive an age are counted again at the next, unlike those suspended there.
AT_RISK = word_set("alive survived survivors surviving running working operating active risk lx remaining")
STATUS = word_set(
    """status state censor censoring cens cen cnsr censure censura flag indicator outcome delta zustand zensur
    zensierung etat statut estado estatus situacao stato toestand stan fustat статус состояние 状态"""
)
WEAK_STATUS = word_set("result condition type code tag c d e f s")
MODE = word_set("mode modes cause reason mechanism ursache ausfallart ausfallursache modo causa tipo")
FILLER = word_set(
    "is has was have had unit units of the in at to or if still yes y n true false 0 1 right occurred de da"
)
NEGATION = word_set("no not non never without nicht kein keine sans pas sin sem nao senza niet geen")
COUNT = word_set(
    """n count counts qty quantity freq frequency anzahl menge haufigkeit nombre effectif quantite cantidad frecuencia
    quantidade qtd qtde frequencia quantita frequenza aantal liczba количество 数量"""
)
WEAK_COUNT = word_set("number num numbers units weight weights wt w amount cases risk total multiplicity replicates")
ENTRY = word_set(
    "entry enter entered truncation truncated trunc tl ltrunc eintritt eintrittsalter entree entrada ingresso"
)
LOWER = word_set("lower left lo low l lb xl from min inspected untere von inferieur inferior inferiore desde")
UPPER = word_set("upper right hi high r u ub xr to max obere bis superieur superior superiore hasta")
START = word_set(
    """start started tstart begin beginning initial install installed installation commissioned commissioning inservice
    birth born sale sold purchase purchased shipped delivery deployed beginn startdatum einbau einbaudatum
    inbetriebnahme debut mise inicio instalacion instalacao inizio installazione"""
)
END = word_set(
    """end ended stop tstop exit finish removed removal replaced replacement retired returned return ende enddatum
    ausfalldatum ausbau ausbaudatum fin fim final fine einde"""
)
SHIPPED = word_set(
    """shipped shipments shipment ship ships sold sales delivered deliveries produced production built volume installed
    verkauft geliefert ausgeliefert absatz vendus ventes livres vendidos ventas vendas venduti"""
)
TOTAL = re.compile(
    r"((grand|sub) ?)?(totals?|totale|totaal|sum|summe|gesamt|somme|suma|soma|mean|average|avg|median|mittelwert|"
    r"moyenne|promedio|std ?dev|итого|合计)"
)

YES = word_set("1 yes y true t ja j oui si sim tak da wahr vrai verdadero verdadeiro vero waar да 是")
NO = word_set("0 no n false nein non nao nee nie falsch faux falso onwaar нет 否")
FAILED_VALUES = FAILURE | word_set("f exact complete fractured cracked worn")
RUNNING_VALUES = SURVIVAL | word_set("s c r right rightcensored censor cens censure censura suspend ok good + rc")
RUNNING_PHRASES = frozenset(
    {"in service", "in operation", "in use", "run out", "in betrieb", "en service", "en marche", "en servicio"}
    | {"em operacao", "in servizio", "in funzione", "in bedrijf", "en fonctionnement", "en operacion"}
)
LEFT_VALUES = word_set("left l leftcensored lc")
INTERVAL_VALUES = word_set("interval i intervalcensored ic")

_HEADINGS = TIME | WEAK_TIME | DATE | FAILURE | SURVIVAL | STATUS | COUNT | ENTRY | START | END | IDENTIFIER
_HEADINGS |= word_set("lower upper left right xl xr group")


def is_heading(cell: Cell) -> bool:
    return not _HEADINGS.isdisjoint(words(cell))
