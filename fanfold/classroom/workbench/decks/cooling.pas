program cooling(input, output);
{ Newton's law: each minute, tea loses a part of its lead over the room. }
const
  room = 20.0;
  part = 0.06;
var
  tea, wanted: real;
  minutes: integer;
begin
  write('How hot is the tea, in degrees C? ');
  readln(tea);
  write('How hot do you like it? ');
  readln(wanted);
  minutes := 0;
  while (tea > wanted) and (minutes < 45) do
  begin
    tea := tea - part * (tea - room);
    minutes := minutes + 1;
    writeln(minutes:4, ' min', tea:10:4, ' C')
  end;
  if tea > wanted then
    writeln('It is still too hot.')
  else
    writeln('Drink it after ', minutes:1, ' minutes.')
end.
