"""Random two-port decks for ngspice and qucsator. Each is of expressions, of scopes, or of elements."""

from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Sequence


@dataclass(frozen=True)
class Grammar:
    numbers: Sequence[str]
    operators: Sequence[str]
    functions: Sequence[Sequence[str]]  # Those of one argument, of two and of three.
    tests: Sequence[str]  # Operators whose result only a choice or another test may take; none if any may.


NGSPICE = Grammar(
    "0 1 2 3 7 0.5 2.5 1.5 .25 1e1 200m 0.003k 2u 4e-6Meg 3Ohm".split(),
    "+ - * / + - * ^ ** % \\ < > <= >= == != <> && ||".split(),
    ("sqr sqrt sin cos exp ln log log10 abs int nint sgn floor ceil tanh atan arctan asinh".split(),
     "pow pwr min max".split(), ["ternary_fcn"]), [])
QUCS = Grammar(
    ["0", "1", "2", "3", "7", "0.5", "2.5", "1.5", "1e1", "200m", "0.003 k", "4e-6M", "3 dB", "pi", "e"],
    "+ - * / + - * ^ %".split(),
    ("sqr sqrt sin cos exp ln log10 abs mag fix round sign signum floor ceil tanh arctan arsinh dB phase".split(),
     "min max hypot arctan".split()), "< > <= >= == !=".split())


def expression(random: Random, grammar: Grammar, names: Sequence[str], depth: int) -> str:
    def inner() -> str:
        return expression(random, grammar, names, depth - 1)

    kind = random.random()
    if depth == 0 or kind < 0.1:
        return random.choice([*grammar.numbers, *names, *names])
    if kind < 0.55:
        return inner() + random.choice(grammar.operators) + inner()
    if kind < 0.65:
        return random.choice(["-{}", "(-{})", "({})"] + ([] if grammar.tests else ["!{}"])).format(inner())
    if kind < 0.72:
        test = inner() + random.choice(grammar.tests) + inner() if grammar.tests else inner()
        return f"({test} ? {inner()} : {inner()})"
    count = random.choice([1, 1, *range(1, len(grammar.functions) + 1)])
    return f"{random.choice(grammar.functions[count - 1])}({','.join(inner() for _ in range(count))})"


def sum_of(random: Random, names: Sequence[str]) -> str:
    terms = [f"{random.randint(2, 5)}*{name}" for name in random.sample(names, random.randint(0, min(2, len(names))))]
    return "+".join([*terms, str(random.randint(1, 9))])


def ngspice_scopes(random: Random) -> list[str]:
    def definitions(names: Sequence[str]) -> str:
        values = [sum_of(random, "uvw") if random.random() < 0.4 else str(random.randint(1, 30)) for _ in names]
        return " ".join(f"{name}={value if value.isdigit() else '{' + value + '}'}"
                        for name, value in zip(names, values))

    def some(names: Sequence[str]) -> list[str]:
        return random.sample(names, random.randint(0, len(names)))

    outer, inner = some("uvw"), some("uvw")
    local = some([name for name in "uvw" if name not in inner])
    return [".param u=2 v=3 w=5",
            f".subckt inner x y {definitions(inner)}", *(f".param {definitions([name])}" for name in local),
            "R1 x y {u+2*v+3*w}", ".ends",
            f".subckt outer x y {definitions(outer)}", f"X1 x y inner {definitions(some(inner))}", ".ends",
            f"X1 a b {random.choice(['outer ' + definitions(some(outer)), 'inner ' + definitions(some(inner))])}"]


def ngspice_elements(random: Random) -> list[str]:
    def nodes(count: int = 2) -> str:
        return " ".join(" ".join(random.sample(["a", "b", "c", "0"], 2)) for _ in range(count // 2))

    def extras() -> str:
        return " ".join(random.sample(["", "", "m=2", random.choice(["tc1=0.002", "tc2=1e-5 tc1=1m"])], 2))

    length = random.choice(["td=0.1n", "nl=0.1", "f=2G", "f=2G nl=0.3", "", "td=50p f=1G"])
    cards = [f"R1 {nodes()} {random.choice(['30', '0.1k', '47Ohm'])} {random.choice([extras(), 'tc=0.002,1e-5'])}",
             f"C1 {nodes()} {random.choice(['1p', '2pF', '900f'])} {extras()}",
             f"L1 a c 4n {extras()}\nL2 b 0 9nH {extras()}\nK1 L1 L2 {random.choice(['0.3', '-0.5'])}",
             f"T1 {random.choice(['a 0 b 0', 'c 0 0 b', 'a c b 0'])} z0=70 {length}",
             f"G1 {nodes(4)} 3m", f"E1 e 0 {nodes()} 0.3\nRe e b 100",
             f"Vs a s 0\nRs s c 80\n{random.choice(['F1 b 0 Vs 0.4', 'H1 h 0 Vs 20'])}\nRh h b 90",
             random.choice([".temp 85", ".options temp=60", ".options tnom=20", ".options temp=60\n.temp 85"])]
    return ["Ra a c 200", "Rb c b 300", "Rc c 0 400", *random.sample(cards, 4)]


def ngspice_deck(random: Random) -> str:
    kind = random.randrange(4)
    if kind == 0:
        cards = ngspice_scopes(random)
    elif kind == 1:
        cards = ngspice_elements(random)
    else:
        cards = [".param x=3 y=-2", f".param r={{{expression(random, NGSPICE, 'xy', 3)}}}", "R1 a b {60+40*sin(r/7)}"]
    setting = random.choice(["", "", "option temp=100", "set temp=-20", "option tnom=40"])
    # None meets a line at an exact quarter wave, where ngspice loses digits with the pivots of an earlier point.
    sweep = random.choice(["lin 3 1.1e9 3.1e9", "lin 4 110Meg 1.1G", "dec 2 1.1e8 2e9", "oct 1 1e8 0.799e9",
                           "dec 3 11Meg 1.1G"])
    return "\n".join(["* random", "V1 a 0 dc 0 ac 1 portnum 1 z0 50", "V2 b 0 dc 0 ac 0 portnum 2 z0 75", *cards,
                      ".control", setting, f"sp {sweep}", "set numdgt=12", "set wr_singlescale",
                      "wrdata theirs s_1_1 s_2_1 s_1_2 s_2_2", ".endc", ".end\n"])


def qucs_scopes(random: Random) -> list[str]:
    def value(names: Sequence[str]) -> str:
        return random.choice([str(random.randint(1, 30)), "-3 dB", "6 dB", *names])

    own = random.sample("uvw", 2)
    return ['Eqn:E u="2" v="3" w="5" z="11"',
            f'.Def:inner x y {own[0]}="{value("")}" {own[1]}="{value("")}"',
            f'Eqn:E r="{sum_of(random, own + random.choice([[], [], [], ["z"]]))}"', 'R:R1 x m R="r"',
            f'R:R2 m {random.choice(["y", "mid!"])} R="{value(own)}"', 'R:R3 m y R="500"', ".Def:End",
            '.Def:outer x y u="7"', f'Sub:X x y Type="inner" {own[0]}="{value("u")}"', ".Def:End",
            f'Sub:X a b Type="outer" u="{value("vwz")}"' if random.random() < 0.5 else
            f'Sub:X a b Type="inner" {own[1]}="{value("uvw")}"', 'R:R1 mid! gnd R="70"', 'R:R2 mid! b R="90"']


def qucs_block(random: Random) -> str:
    points = sorted(random.sample(range(3, 28), 6))
    lines = [f"{0.1 * point:.1f} " + " ".join(f"{random.uniform(0.1, 0.4):.3f} "
                                              f"{random.uniform(-60, 60) - 9 * point:.1f}"
                                              for _ in range(4)) for point in points]
    Path("part.s2p").write_text("\n".join(["# GHz S MA R 50", *lines, ""]))
    return (f'SPfile:X a b {random.choice(["gnd", "c"])} File="{{part.s2p}}" '
            + random.choice(["", 'Data="polar" ', 'Data="rectangular" '])
            + random.choice(["", 'Interpolator="linear"', 'Interpolator="cubic"']))


def qucs_elements(random: Random) -> list[str]:
    def loss() -> str:
        return (f'Q="{random.choice(["20", "0", "none"])}" f="{random.choice(["1 GHz", "0", "none", "some"])}" '
                f'Mode="{random.choice(["Linear", "SquareRoot", "Constant"])}"')

    gain = random.choice(["0.3", "-6 dB", "3 dB", "-0.02", "level"])
    cards = ['R:R1 a b R="0.1 kOhm" Temp="80" Tc1="0.002" Tc2="1e-5"', 'C:C1 a c \\\n C="900 fF"',
             f'INDQ:L1 a b L="5 nH" {loss()}', f'CAPQ:C2 c b C="2 pF" {loss()}',
             'MUT:M a b gnd c L1="4 nH" L2="9 nH" k="-0.4"', 'Tr:T a t gnd c T="1.5"\nR:Rt t b R="40"',
             f'{random.choice(["VCVS", "CCVS"])}:E1 e1 e2 gnd c G="{gain}" T="0.1 ns"\nR:Re1 a e1 R="300"\n'
             'R:Re2 b e2 R="300"',
             f'TLIN:T1 a b Z="70 Ohm" L="{random.choice(["20 mm", "500 mil", "1 in"])}" Alpha="3 dB"',
             qucs_block(random)]
    return ['Eqn:E none="0" some="2G" level="-3 dB/10"', 'R:Ra a c R="200"', 'R:Rb c b R="300"', 'R:Rc c gnd R="400"',
            *random.sample(cards, 3)]


def qucs_netlist(random: Random) -> str:
    kind = random.randrange(4)
    if kind == 0:
        cards = qucs_scopes(random)
    elif kind == 1:
        cards = qucs_elements(random)
    else:
        cards = [f'Eqn:E x="3" y="-2" z="{expression(random, QUCS, "xy", 3)}" r="60+40*\\\nsin(z/7)"', 'R:R1 a b R="r"']
    sweep = random.choice(['Type="lin" Start="0.1 GHz" Stop="3 GHz" Points="7"',
                           'Type="log" Start="10 MHz" Stop="2 GHz" Points="5"', 'Type="list" Values="[1 GHz; 2 GHz]"'])
    return "\n".join(["# Qucs 0.0.19", 'Pac:P1 a gnd Num="1" Z="50 Ohm" f="1 GHz"',
                      'Pac:P2 b gnd Num="2" Z="75 Ohm" f="1 GHz"', *cards, f".SP:SP1 {sweep}\n"])
