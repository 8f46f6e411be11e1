"""Every reduction, in the order in which they are taken."""

from featherweight.reductions.big_m import BIG_M
from featherweight.reductions.bounds import BOUNDS
from featherweight.reductions.carries import CARRIES
from featherweight.reductions.definitions import DEFINITIONS
from featherweight.reductions.kernel import KERNEL
from featherweight.reductions.optima import OPTIMA
from featherweight.reductions.products import PRODUCTS
from featherweight.reductions.quorum import QUORUM
from featherweight.reductions.scaling import SCALING
from featherweight.reductions.short_rows import SHORT_ROWS
from featherweight.reductions.weights import WEIGHTS

# A certificate lists some of these, in this order. So a new one may go anywhere, but none may move or go.
REDUCTIONS = (
    QUORUM,  # First, as it must see the stakes as they came.
    KERNEL,
    BIG_M,
    BOUNDS,
    OPTIMA,
    DEFINITIONS,
    SHORT_ROWS,
    PRODUCTS,
    WEIGHTS,
    SCALING,
    CARRIES,
)
