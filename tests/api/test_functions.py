import pandas as pd
import pytest
from places import times

import bathtub


def test_every_public_name_is_there():
    assert all(callable(getattr(bathtub, name)) for name in bathtub.__all__)
    with pytest.raises(AttributeError):
        bathtub.nothing  # noqa: B018


def test_a_fit_and_a_comparison_display_and_plot():
    table = bathtub.compare(times("aarset"), ["weibull", "chen"], resamples=39)
    assert isinstance(table, pd.DataFrame)
    assert "<table" in table._repr_html_()
    assert table["p_ad"].tolist() == [1 / 40, 1 / 40]
    assert "0.949043" in table.fits["weibull"]._repr_html_()
    for figure, curves in ((table.plot(), 2), (table.fits["chen"].plot(unit="$weeks$"), 1)):
        assert len(figure.axes[1].lines) == curves
        assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_fit_with_no_estimate_says_so_whatever_is_asked():
    fit = bathtub.fit(bathtub.Lifetimes([5, 6], [0, 0]), "weibull")
    assert "without a failure" in fit._repr_html_()
    for ask in (lambda: fit.distribution, fit.intervals, fit.bootstrap, fit.plot, fit.goodness, fit.decisions):
        with pytest.raises(ValueError, match="no estimate"):
            ask()
