program Radiation;

{ Radiation between grey surfaces through an absorbing gas.

  The appendix of Johansson and Jonasson's thesis (Lund, 1978) derives this
  model, and has no program or figures for it. This one was written for fanfold.

  The net flow into surface 2 from surface 1 is (a T1^4 - b T2^4) / c, where c
  sums the reflections to and fro. The same flow is found here a second way, by
  following the rays until they have died out.

  The data are read a line at a time, and the rest of a line is a remark.
      the number of pairs of surfaces, and then two lines for each:
          the area, emissivity, view factor and kelvins of surface 1, and the
          part of a ray that the gas lets through
          the area, emissivity, view factor and kelvins of surface 2
      a control volume, whose wall and slab are the last pair: the emissivity
      of its gas, and the number of layers into which the gas is cut }

const
  Sigma = 5.67E-08;     { Stefan-Boltzmann constant, W/m2 K4 }
  Trips = 60;           { to and fro }

type
  { "view" is the part of its rays that are aimed at the other. }
  surface = record area, emissivity, view, kelvin: real end;

var
  paper: text;
  one, two: surface;
  beta, a, b, c, scannedB: real;
  pairs, n: integer;


{ Equations A7 to A9. A8 is as A4 and A5 give it; the scan has the emissivity
  in its bracket squared. }
procedure Coefficients(var s1, s2: surface; passed: real);
var back: real;
begin
  back := s1.view * s2.view * sqr(passed) * (1.0 - s1.emissivity);
  c := 1.0 - back * (1.0 - s2.emissivity);
  a := s1.area * Sigma * s1.emissivity * s1.view * passed * s2.emissivity;
  b := s2.area * Sigma * s2.emissivity * (c - back * s2.emissivity);
  scannedB := s2.area * Sigma * s2.emissivity * (c - back * sqr(s2.emissivity))
end;


function Emitted(var s: surface): real;
begin
  Emitted := s.area * Sigma * s.emissivity * sqr(sqr(s.kelvin))
end;


{ Watts that surface 2 absorbs, less those that it sends out. }
function Traced: real;
var leaving1, leaving2, arriving, net: real; trip: integer;
begin
  net := -Emitted(two);
  leaving1 := Emitted(one)
            + Emitted(two) * two.view * beta * (1.0 - one.emissivity);
  for trip := 1 to Trips do
    if leaving1 > 1.0E-06 then
    begin
      arriving := leaving1 * one.view * beta;
      net := net + arriving * two.emissivity;
      leaving2 := arriving * (1.0 - two.emissivity);
      leaving1 := leaving2 * two.view * beta * (1.0 - one.emissivity)
    end;
  Traced := net
end;


procedure Pair;
var gain, own: real;
begin
  with one do readln(area, emissivity, view, kelvin, beta);
  with two do readln(area, emissivity, view, kelvin);
  Coefficients(one, two, beta);
  gain := a * sqr(sqr(one.kelvin));
  own := sqr(sqr(two.kelvin));
  writeln(paper, 'Pair', n:3, a / Sigma:9:4, b / Sigma:9:4, c:9:4,
          (gain - b * own) / c / 1000.0:11:3, Traced / 1000.0:11:3,
          (gain - scannedB * own) / c / 1000.0:11:3)
end;


{ Equations A13 and A14, with all the walls as one surface. Each layer of gas
  is a surface like the slab's, seen through the layers below its middle. }
procedure ControlVolume;
var layer: surface; layers, j: integer; s1, w1, g1: real;
begin
  readln(layer.emissivity, layers);
  layer.area := two.area;
  layer.view := 1.0;
  Coefficients(one, two, beta);
  w1 := a / c;
  s1 := -b / c;
  g1 := 0.0;
  for j := 1 to layers do
  begin
    if beta > 0.0 then Coefficients(layer, two, exp(ln(beta) * (j - 0.5) / layers))
    else Coefficients(layer, two, 0.0);
    g1 := g1 + a / c / layers;
    s1 := s1 - b / c / layers
  end;
  writeln(paper);
  writeln(paper, 'A slab gains s Ts^4 + w Tw^4 + g Tg^4. Over sigma, in square metres,');
  writeln(paper, 's, w and g are', s1 / Sigma:10:4, w1 / Sigma:10:4, g1 / Sigma:10:4)
end;


begin
  readln(pairs);
  rewrite(paper, 'LP:');
  writeln(paper, 'RADIATION BETWEEN GREY SURFACES');
  writeln(paper);
  writeln(paper, '                                         kW into the second surface');
  writeln(paper, '         a/sigma  b/sigma        c      by A6    by rays A8 scanned');
  for n := 1 to pairs do Pair;
  if pairs > 0 then ControlVolume;
  close(paper)
end.
