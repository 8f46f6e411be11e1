"""The root's bounds must hold in the whole tree."""

import pytest

from featherweight.core.errors import CheckError
from featherweight.mip.domain import Domain


def test_the_bound_of_a_branch_cannot_become_the_roots():
    domain = Domain([True], [], recording=False)
    domain.assume(domain.bound(0, 1, "assumed"))
    with pytest.raises(CheckError, match="one branch"):
        domain.commit()
    domain.return_to_root()
    domain.commit()
    assert domain.limits(0) == (None, None)
