program Combustion;

{ The air that a kilogram of oil needs, and the gases that it makes.

  Table 15 of Johansson and Jonasson's thesis (Lund, 1978) was worked by hand.
  This program was written for fanfold.

      C + O2 = CO2        H2 + 1/2 O2 = H2O        S + O2 = SO2

  The data are read a line at a time, and the rest of a line is a remark.
      grams of carbon, hydrogen and sulphur in a kilogram of oil
      the per cent of oxygen in air by volume, and the per cent of excess air }

const
  OxygenWeight = 32.0;  { g/mol }
  NitrogenWeight = 28.0;

type
  formula = packed array [1..3] of char;

var
  paper: text;
  carbon, hydrogen, sulphur, purity, excess: real;
  oxygen, nitrogen, air: real;


{ One line of the table. "demand" is the moles of oxygen to a mole. }
procedure Burn(element, gas: formula; grams, weight, demand: real);
var moles, needed, inert: real;
begin
  moles := grams / weight;
  needed := demand * moles;
  inert := needed * (100.0 - purity) / purity;
  oxygen := oxygen + needed;
  nitrogen := nitrogen + inert;
  writeln(paper, '  ', element, grams:10:0, weight:9:0, needed:10:2, inert:10:2,
          moles:10:2, ' of ', gas)
end;


begin
  readln(carbon, hydrogen, sulphur);
  readln(purity, excess);
  if (purity <= 0.0) or (purity > 100.0) then
    writeln('The oxygen in the air is above 0 and at most 100 per cent.')
  else
  begin
    rewrite(paper, 'LP:');
    writeln(paper, 'BURNING A KILOGRAM OF OIL');
    writeln(paper);
    writeln(paper, '         in oil   weight    oxygen  nitrogen   product');
    writeln(paper, '              g    g/mol       mol       mol       mol');
    oxygen := 0.0;
    nitrogen := 0.0;
    Burn('C  ', 'CO2', carbon, 12.0, 1.0);
    Burn('H2 ', 'H2O', hydrogen, 2.0, 0.5);
    Burn('S  ', 'SO2', sulphur, 32.0, 1.0);
    writeln(paper, '  In all', oxygen:26:2, nitrogen:10:2);
    air := (OxygenWeight * oxygen + NitrogenWeight * nitrogen) / 1000.0;
    writeln(paper);
    writeln(paper, 'Oxygen needed', OxygenWeight * oxygen / 1000.0:20:3, ' kg');
    writeln(paper, 'Air that holds it', air:16:3, ' kg');
    writeln(paper, 'With', excess:5:0, ' per cent more',
            air * (1.0 + excess / 100.0):10:3, ' kg');
    close(paper)
  end
end.
