import math
import pickle
import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.figure import Figure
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


def test_a_fit_stands_for_its_distribution_and_numbers_for_failures():
    fit = bathtub.fit(times("aarset"), "additive_weibull")
    assert bathtub.burn_in(fit) == bathtub.burn_in(fit.distribution)
    assert bathtub.replacement(fit, 1, 5) == bathtub.replacement(fit.distribution, 1, 5)
    assert bathtub.survival_curve([1, 2, 3]).survival == pytest.approx([2 / 3, 1 / 3, 0])
    data = bathtub.Lifetimes(range(1, 9), group=list("aaaabbbb"))
    assert bathtub.difference(data) == bathtub.difference({"a": [1, 2, 3, 4], "b": [5, 6, 7, 8]})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bathtub.fit([1, 2], famly="weibull"), "nearest is 'family'"),
        (lambda: bathtub.compare([1, 2], resample=9), "nearest is 'resamples'"),
        (lambda: bathtub.Lifetimes([1, 2], faild=[1, 0]), "nearest is 'failed'"),
        (lambda: bathtub.fit([1, 2], "weibull").decisions(b_life=[10]), "nearest is 'b_lives'"),
        (lambda: bathtub.fit([1, 2], "weibull").intervals(levl=0.9), "nearest is 'level'"),
        (lambda: bathtub.burn_in([1, 2]), "Expected a fit"),
        (lambda: bathtub.difference(bathtub.Lifetimes([1, 2])), "two groups or more"),
        (lambda: bathtub.hazard_curve("pumps.csv"), "bathtub.read"),
    ],
)
def test_a_slip_in_a_call_is_named(call, message):
    with pytest.raises(bathtub.InputError, match=message):
        call()


def test_a_slice_of_a_comparison_keeps_its_fits_and_pandas_own_plots():
    table = bathtub.compare(times("aarset"), ["weibull", "chen", "gamma"])
    for part in (table.head(2), table[table["aic"] < 480], table.sort_values("bic"), table.copy()):
        assert part.fits["chen"] is table.fits["chen"]
    assert len(table.head(1).plot().axes[1].lines) == 1
    assert len(table.head(2).plot.bar(x="family", y="aic", ax=Figure().subplots()).patches) == 2


def test_results_load_in_a_fresh_process(tmp_path):
    data = bathtub.Lifetimes(times("aarset"), cells="ceil")
    typed = bathtub.family("pickled", cumulative_hazard="a*t + (t/s)**k", parameters=dict.fromkeys("ask", "positive"))
    built = bathtub.family("pickled_share", limited_failure="pickled")
    fit, law = bathtub.fit(data, typed), built(a=0.01, s=80, k=5, susceptible=0.5)
    # The name now stands for another family, but the construction must keep its own part.
    bathtub.family("pickled", cumulative_hazard="t/s", parameters={"s": "positive"})
    (tmp_path / "all").write_bytes(pickle.dumps((fit, law, bathtub.compare(data, ["weibull", "chen"]).head(1))))
    program = (
        "import pickle, sys; fit, law, table = pickle.load(open(sys.argv[1], 'rb'));"
        "print(fit.distribution.sf(30), fit.standard_errors['k'], law.sf(80), table.fits['weibull'].loglik)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program, tmp_path / "all"], text=True)
    expected = fit.distribution.sf(30), fit.standard_errors["k"], 0.5 + 0.5 * math.exp(-1.8)
    assert list(map(float, printed.split())) == pytest.approx([*expected, bathtub.fit(data, "weibull").loglik])
