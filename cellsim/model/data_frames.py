"""The door to pandas, which is optional."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def data_frame(columns: Mapping[str, object]) -> "pd.DataFrame":
    """A DataFrame of these columns."""
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("A DataFrame needs pandas. Install it: pip install pandas") from None
    return pd.DataFrame(dict(columns))
