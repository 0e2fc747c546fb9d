"""The error monitor: IBM's messages for interruptions, bad arguments, and input and output.

The wording and the counts are those of OS/360 FORTRAN with extended error handling. Its tracebacks
and program status words hold machine addresses, and are left out.
"""

from collections import Counter
from collections.abc import Callable

from runtime.faults import Fault
from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.s360.editing import edit
from runtime.s360.floating import DIVIDE_CHECK, OVERFLOW, UNDERFLOW, narrow
from runtime.s360.integers import FIXED_DIVIDE_CHECK
from runtime.s360.reals import REALS
from runtime.s360.words import to_bytes

BAD_FORMAT, END_OF_RECORD, SHORT_RECORD, BAD_DECIMAL = 211, 212, 213, 215
END_OF_DATA, MISSING_DD, UNKNOWN_NAME, BAD_HEXADECIMAL = 217, 219, 222, 225

_PRINTED, _ALLOWED, _UNLIMITED = 5, 10, 256
_INTERRUPT = "IBCOM - PROGRAM INTERRUPT (P) - "
_REGISTER = " . REGISTER CONTAINED   {X}"
# The operand stands as {i}nteger, as short real {e} or hex {x}, or as long real {D} or hex {X}.
_MESSAGES = {
    207: _INTERRUPT + "  OVERFLOW  " + _REGISTER,
    208: _INTERRUPT + " UNDERFLOW  " + _REGISTER,
    209: _INTERRUPT + "DIVIDE CHECK" + _REGISTER,
    FIXED_DIVIDE_CHECK: _INTERRUPT + "DIVIDE CHECK",
    211: "IBCOM - ILLEGAL VARIABLE FORMAT CHARACTER SPECIFIED {text}",
    212: "IBCOM - FORMATTED I/O, END OF RECORD ON UNIT {i:4}",
    213: "IBCOM - UNFORMATTED READ, END OF RECORD ON UNIT {i:4}",
    215: "CONVERT - ILLEGAL   DECIMAL   CHARACTER {text}",
    217: "FIOCS - END OF DATA SET ON UNIT {i:4}",
    219: "FIOCS - MISSING DD CARD FOR FT{i:02}F001",
    222: "NAMEL - NAME NOT IN NAMELIST DICTIONARY. NAME={text:>8}",
    225: "CONVERT - ILLEGAL HEXADECIMAL CHARACTER {text}",
    241: "FIXPI INTEGER BASE=0,INTEGER EXPONENT={i:11}, LE 0",
    242: "FRXPI REAL*4 BASE=0.0, INTEGER EXPONENT={i:11}, LE 0",
    243: "FDXPI REAL*8 BASE=0.0, INTEGER EXPONENT={i:11}, LE 0",
    244: "FRXPR REAL*4 BASE=0.0, REAL*4 EXPONENT={e}, LE 0",
    245: "FDXPD REAL*8 BASE=0.0, REAL*8 EXPONENT={D}, LE 0",
    246: "FCXPI COMPLEX*8 BASE=0.0+0.0I, INTEGER EXPONENT={i:11}, LE 0",
    247: "FCDXI COMPLEX*16 BASE=0.0+0.0I, INTEGER EXPONENT={i:11}, LE 0",
    251: "SQRT NEGATIVE ARGUMENT={e}",
    252: "EXP ARG={e}, GT 174.673",
    253: "ALOG-ALOG10 ARG={e} LE ZERO",
    254: "SIN-COS /ARG/=/{e}(HEX={x})/, GE PI*2**18",
    255: "ATAN2 ARGUMENTS=0.0",
    256: "SINH-COSH /ARG/=/{e}/, GE 175.366",
    257: "ARSIN-ARCOS /ARG/=/{e}/ GT 1",
    258: "TAN-COTAN /ARG/=/{e}(HEX={x})/, GE PI*2**18",
    259: "TAN-COTAN /ARG/=/{e}(HEX={x})/, APPROACHES SINGULARITY",
    261: "DSQRT NEGATIVE ARGUMENT={D}",
    262: "DEXP ARG={D}, GT 174.673",
    263: "DLOG-DLOG10 ARG={D} LE ZERO",
    264: "DSIN-DCOS /ARG/=/{D}(HEX={X})/, GE PI*2**50",
    265: "DATAN2 ARGUMENTS=0.0",
    266: "DSINH-DCOSH /ARG/=/{D}/, GE 175.366",
    267: "DARSIN-DARCOS /ARG/=/{D}/, GT 1",
    268: "DTAN-DCOTAN /ARG/=/{D}(HEX={X})/ GE PI*2**50",
    269: "DTAN-DCOTAN /ARG/=/{D}(HEX={X})/ APPROACHES SINGULARITY",
    271: "CEXP REAL ARG={e}(HEX={x}), GT 174.673",
    272: "CEXP IMAG ARG={e}(HEX={x}), ABS VALUE GE PI*2**18",
    273: "CLOG ARGUMENT=0.0+0.0I",
    274: "CSIN-CCOS /REAL ARG/=/{e}(HEX={x})/, GE PI*2**18",
    275: "CSIN-CCOS /IMAG ARG/=/{e}(HEX={x})/, GT 174.673",
    # Of these five only 283 was seen. The others are worded after their short namesakes.
    281: "CDEXP REAL ARG={D}(HEX={X}), GT 174.673",
    282: "CDEXP IMAG ARG={D}(HEX={X}), ABS VALUE GE PI*2**50",
    283: "CDLOG ARGUMENT=0.D0+0.D0I",
    284: "CDSIN-CDCOS /REAL ARG/=/{D}(HEX={X})/, GE PI*2**50",
    285: "CDSIN-CDCOS /IMAG ARG/=/{D}(HEX={X})/, GT 174.673",
    290: "GAMMA  ARG={e}(HEX={x}), LE 2**-252 OR GE 57.5744",
    291: "ALGAMA ARG={e}(HEX={x}),LE 0. OR GE 4.2937*10**73",
    300: "DGAMMA ARG={D}(HEX={X}), LE 2**-252 OR GE 57.5744",
    301: "DLGAMA ARG={D}(HEX={X}), LE 0. OR GE 4.2937*10**73",
}


class Monitor:
    def __init__(
        self,
        print_record: Callable[[str], None],
        tell_operator: Callable[[str], None],
        *,
        interrupts_end_run: bool,
    ) -> None:
        self._print = print_record
        self._tell_operator = tell_operator
        self._counts: Counter[int] = Counter()
        self._printed: dict[int, int] = {}
        self._allowed = {UNDERFLOW: _UNLIMITED, BAD_DECIMAL: _UNLIMITED}
        if not interrupts_end_run:
            self._allowed |= {OVERFLOW: _UNLIMITED, DIVIDE_CHECK: _UNLIMITED}
        self.exponent_indicator = 0
        """The message number of the last overflow or underflow, until OVERFL clears it."""
        self.divide_indicator = False

    def report(
        self, code: int, operand: int = 0, text: str = "", record: str | None = None
    ) -> None:
        """Count an error, and perhaps print it. `record` is the one being read, to be shown.

        Raises `Fault` if there have been too many.
        """
        number = DIVIDE_CHECK if code == FIXED_DIVIDE_CHECK else code
        if number == DIVIDE_CHECK:
            self.divide_indicator = True
        elif number in (OVERFLOW, UNDERFLOW):
            self.exponent_indicator = number
        self._counts[number] += 1
        count, allowed = self._counts[number], self._allowed.get(number, _ALLOWED)
        last = allowed < _UNLIMITED and count >= allowed
        if count > self._printed.get(number, _PRINTED) and not last:
            return
        message = _message(code, number, operand, text)
        brief = " ".join(message.partition(" . ")[0].split())
        if last:
            self._terminate(number, message)
            raise Fault(
                f"{brief}: error {number} has happened {count} times, which ends the run"
                f" (CALL ERRSET({number},256) would let it go on)"
            )
        self._print("0" + message)
        if record is not None:
            self._print(" " + record.rstrip(" "))
        self._print("0STANDARD FIXUP TAKEN , EXECUTION CONTINUING")
        # In place of the traceback, which told the programmer where it had happened.
        self._tell_operator(brief)

    def report_end_of_data(self, unit: int) -> None:
        """There is no fix-up, and the caller ends the run."""
        self._counts[END_OF_DATA] += 1
        self._terminate(END_OF_DATA, _message(END_OF_DATA, END_OF_DATA, unit))

    def set_options(self, first: int, last: int, allowed: int, printed: int) -> None:
        """ERRSET. Zero leaves an option as it was."""
        for number in _MESSAGES:
            if first <= number <= max(first, last):
                if allowed > 0:
                    self._allowed[number] = allowed
                if printed:
                    self._printed[number] = printed

    def summarise(self) -> None:
        if self._counts:
            self._print("1SUMMARY OF ERRORS FOR THIS JOB   ERROR NUMBER   NUMBER OF ERRORS")
        for number, count in sorted(self._counts.items(), reverse=True):
            self._print(f"0{number:37}{count:15}")

    def _terminate(self, number: int, message: str) -> None:
        self._print(
            f"0IHC900I EXECUTION TERMINATING DUE TO ERROR COUNT FOR ERROR NUMBER {number:4}"
        )
        self._print("0" + message)


def _message(code: int, number: int, operand: int, text: str = "") -> str:
    reals, hexadecimal = REALS["period"], to_bytes(operand, 8).hex().upper()
    return f"IHC{number}I " + _MESSAGES[code].format(
        text=text,
        i=operand,
        e=edit(Field("E", 14, 7), 0, Kind.REAL_4, narrow(operand), reals),
        D=edit(Field("D", 23, 16), 0, Kind.REAL_8, operand, reals),
        x=hexadecimal[:8],
        X=hexadecimal,
    )
