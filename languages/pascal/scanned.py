"""What tells a line of Pascal from the rest of a listing."""

import re

from languages.proofreading.forms import FreeForm

FORM = FreeForm(code=re.compile(r";|:=|[{}']|\(\*|\*\)|^\s*(begin|end\.?|else)\s*$", re.IGNORECASE))
