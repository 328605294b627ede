<Qucs Schematic 0.0.19>
<Properties>
  <View=0,0,900,800,1,0,0>
  <Grid=10,10,1>
  <DataSet=wilkinson.dat>
  <DataDisplay=wilkinson.dpl>
  <OpenDisplay=0>
</Properties>
<Symbol>
</Symbol>
<Components>
  <Pac P1 1 100 230 -80 -26 0 1 "1" 1 "50 Ohm" 1 "0 dBm" 0 "1 GHz" 0 "26.85" 0>
  <GND * 1 100 260 0 0 0 0>
  <TLIN Line1 1 260 120 -26 -70 0 0 "z" 1 "quarter" 1 "0 dB" 0 "26.85" 0>
  <TLIN Line2 1 260 280 -26 20 0 0 "z" 1 "quarter" 1 "0 dB" 0 "26.85" 0>
  <R R1 1 340 200 15 -26 0 1 "100 Ohm" 1 "26.85" 0 "0.0" 0 "0.0" 0 "26.85" 0 "european" 0>
  <Pac P2 1 480 150 18 -26 0 1 "2" 1 "50 Ohm" 1 "0 dBm" 0 "1 GHz" 0 "26.85" 0>
  <GND * 1 480 180 0 0 0 0>
  <Pac P3 1 480 310 18 -26 0 1 "3" 1 "50 Ohm" 1 "0 dBm" 0 "1 GHz" 0 "26.85" 0>
  <GND * 1 480 340 0 0 0 0>
  <.SP SP1 1 620 60 0 65 0 0 "lin" 1 "1 GHz" 1 "3 GHz" 1 "21" 1 "no" 0 "1" 0 "2" 0 "no" 0 "no" 0>
  <Eqn Eqn1 1 650 240 -28 15 0 0 "z=50*sqrt(2)" 1 "quarter=299792458/8e9" 1 "split=dB(S[2,1])" 1 "match=dB(S[1,1])" 1 "isolation=dB(S[3,2])" 1 "yes" 0>
</Components>
<Wires>
  <100 200 180 200 "in" 130 170 20 "">
  <180 120 180 200 "" 0 0 0 "">
  <180 200 180 280 "" 0 0 0 "">
  <180 120 230 120 "" 0 0 0 "">
  <180 280 230 280 "" 0 0 0 "">
  <290 120 340 120 "" 0 0 0 "">
  <290 280 340 280 "" 0 0 0 "">
  <340 120 340 170 "" 0 0 0 "">
  <340 230 340 280 "" 0 0 0 "">
  <340 120 480 120 "" 0 0 0 "">
  <340 280 480 280 "" 0 0 0 "">
</Wires>
<Diagrams>
  <Rect 100 680 360 240 3 #c0c0c0 1 00 1 0 1 1 1 0 1 1 1 0 1 1 315 0 225 "" "" "">
	<"split" #0000ff 0 3 0 0 0>
	<"match" #ff0000 0 3 0 0 0>
	<"isolation" #00aa00 0 3 0 0 0>
  </Rect>
  <Smith 560 680 240 240 3 #c0c0c0 1 00 1 0 1 1 1 0 4 1 1 0 1 1 315 0 225 "" "" "">
	<"S[1,1]" #0000ff 0 3 0 0 0>
  </Smith>
</Diagrams>
<Paintings>
</Paintings>
