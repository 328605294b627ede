<Qucs Schematic 25.1.0>
<Symbol>
<.PortSym 30 0 1 0>
<.ID 0 0 SUB "1=z=30==">
</Symbol>
<Components>
<Pac P1 1 0 30 0 0 0 1 "1" 1 "50" 1>
<GND * 1 0 60 0 0 0 0>
<MUTX T 1 10 30 0 0 0 0 "2" 0 "5n" 0 "7n" 0 "0.3" 0>
<RFEDD X 1 30 0 0 0 0 0 "Z" 0 "1" 0 "open" 0 "S*1e-9" 0>
<R_SPICE R1 1 30 0 0 0 0 0 "{f(a)}" 1 "+ m=2" 0>
<src_eqndef B1 1 30 0 0 0 1 2 "2*V(in)" 1>
<SpicePar A 1 0 0 0 0 0 0 "a=3" 1>
<SpiceFunc F 1 0 0 0 0 0 0 "f(x)={x}" 1>
<INCLSCR I 1 0 0 0 0 0 0 ".subckt s p\nC1 p 0 1p\n.ends" 1>
<SPICE_dev D 1 40 0 0 0 0 0 "1" 0 "X" 0 "s" 0 "" 0>
<SUBST S 1 0 0 0 0 0 0 "4" 1 "1 mm" 1>
<MCROSS M 1 30 0 0 0 1 0 "S" 1 "1m" 1 "1m" 1 "1m" 1 "2m" 1>
<Lib Y 2 40 0 0 0 0 0 "Crystal" 0 "Crystal" 0 "1M" 1 "1" 1>
<SPfile2 F 0 0 0 0 0 0 0 "a.s2p" 1>
<Sub U 0 0 0 0 0 0 0 "a.sch" 1>
<SPICE W 0 0 0 0 0 0 0 "a.cir" 1 "_net1" 0>
<NutmegEq N 1 0 0 0 0 0 0 "SP1" 1 "g=db(s_1_1)" 1>
<.Opt O 1 0 0 0 0 0 0 "Var=c|yes|2|1|9|E12" 0>
<.SP SP1 1 0 0 0 0 0 0 "list" 1 "1" 1 "2" 1 "[1G;2G]" 1>
<.SW W 1 0 0 0 0 0 0 "SP1" 1 "lin" 1 "R1" 1 "1" 0 "2" 0 "2" 1>
</Components>
<Wires>
<0 0 60 0 "in" 0 0 0 "">
</Wires>
<Diagrams>
<Rect 0 0 9 9 3 #c0c0c0 1 10>
<"ngspice/ac.v(g)" #0000ff 0 3 0 0 1>
</Rect>
</Diagrams>
