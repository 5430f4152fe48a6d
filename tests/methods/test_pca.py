"""The principal-component index, against scikit-learn and SciPy. Signs are compared, never dropped."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.decomposition import PCA

from finlib import Dataset
from tests.builders import by_firm, notices, order, run, scores, table

IDS = ["current_ratio", "quick_ratio", "equity_ratio", "net_margin"]
FOUR = {
    "return_on_assets": [0.10, 0.02, 0.05, -0.05],
    "current_ratio": [2, 1.8, 1, 0.8],
    "debt_ratio": [0.2, 0.45, 0.55, 0.9],
}


def drawn(common, seed=1):
    """Thirty firms; `common` is how strongly one factor drives each indicator."""
    rng = np.random.default_rng(seed)
    return pd.DataFrame(rng.normal(size=(30, 1)) * common + rng.normal(size=(30, 4)), columns=IDS)


def oracle(values, base=None):
    """Eigenvalues, loadings and unit-variance components, each turned so that its loadings sum above zero."""
    base = values if base is None else base
    fit = PCA(whiten=True).fit(stats.zscore(base.to_numpy(), ddof=1))
    signs = np.sign(fit.components_.sum(axis=1))
    factors = fit.transform(((values - base.mean()) / base.std()).to_numpy()) * signs
    return fit.explained_variance_, fit.components_.T * np.sqrt(fit.explained_variance_) * signs, factors


def min_max(values):
    return (values - values.min()) / np.ptp(values)


def test_against_scikit_learn():
    values = drawn([2, 2, -1.5, 2])
    eigenvalues, loadings, factors = oracle(values)
    result = run(table(**values), "pca")
    assert result.step("eigenvalues").table["eigenvalue"].to_numpy() == pytest.approx(eigenvalues)
    assert result.step("loadings").table.to_numpy() == pytest.approx(loadings)
    assert result.step("components").table.to_numpy() == pytest.approx(factors)
    assert scores(result) == pytest.approx(min_max(factors[:, 0]))
    assert loadings[:, 0] == pytest.approx([stats.pearsonr(values[key], scores(result)).statistic for key in IDS])
    assert notices(result)["against_direction"].endswith(": Equity ratio.")
    assert "test_passed" in notices(result)


def test_the_best_firm_is_first_in_any_row_or_column_order():
    frame = pd.DataFrame(FOUR).assign(company=list("ABCD"))
    for rows, columns in zip(list(permutations(range(4)))[3::4], permutations(FOUR), strict=True):
        result = run(Dataset(frame.loc[list(rows), [*columns, "company"]]), "pca")
        assert (by_firm(result)["A"], by_firm(result)["D"]) == (1, 0)
        assert (result.step("loadings").table["F1"] > 0).all()


def test_eigenvalues_sum_to_the_number_of_indicators():
    result = run(table(current_ratio=[1, 2, 3, 4], net_margin=[1, 3, 2, 4]), "pca")  # r = 0.8
    assert list(result.step("eigenvalues").table["eigenvalue"]) == pytest.approx([1.8, 0.2])
    assert list(result.step("loadings").table["F1"]) == pytest.approx([0.9**0.5, 0.9**0.5])


def test_loadings_that_sum_to_zero_follow_the_first_indicator_of_the_catalogue():
    result = run(table(net_margin=[4, 2, 3, 1], current_ratio=[1, 2, 3, 4]), "pca")
    assert result.step("loadings").table["F1"].to_dict() == pytest.approx(
        {"current_ratio": 0.9**0.5, "net_margin": -(0.9**0.5)}
    )


def test_a_constant_indicator_is_named_and_left_out():
    result = run(table(current_ratio=[1, 2, 4], net_margin=[0.1, 0.1, 0.1]), "pca")
    assert notices(result)["constant"].endswith(": Net margin.")
    assert scores(result) == pytest.approx([0, 1 / 3, 1])


def test_the_working_matches_the_result_when_a_firm_lacks_only_a_constant_indicator():
    result = run(table(current_ratio=[1, 2, 3, 5], net_margin=[0.1, 0.1, 0.1, None]), "pca")
    assert scores(result) == pytest.approx([0, 0.25, 0.5, 1])
    assert list(result.step("index").table["score"]) == pytest.approx([0, 0.25, 0.5, 1])


def test_levels_begin_at_their_bounds():
    result = run(table(current_ratio=[0, 0.29, 0.3, 0.59, 0.6, 0.605, 1]), "pca")
    levels = by_firm(result, "level")
    assert [levels[firm] for firm in "ABCDEFG"] == ["low"] * 2 + ["satisfactory"] * 2 + ["high"] * 3


def test_an_unbounded_value_counts_as_the_best_finite_one():
    dataset = table(current_assets=[1, 2, 3, 1], current_liabilities=[1, 1, 1, 0])
    assert scores(run(dataset, "pca", pca={"indicators": ["current_ratio"]})) == pytest.approx([0, 0.5, 1, 1])


def test_kmo_and_bartlett():
    values = drawn([2, 2, 1, 1]).to_numpy()

    def residuals(column, pair):
        others = np.column_stack([np.ones(30), np.delete(values, pair, axis=1)])
        return values[:, column] - others @ np.linalg.lstsq(others, values[:, column])[0]

    r = np.corrcoef(values.T)
    pairs = list(permutations(range(4), 2))
    plain = sum(r[pair] ** 2 for pair in pairs)
    partial = sum(stats.pearsonr(*(residuals(k, pair) for k in pair)).statistic ** 2 for pair in pairs)
    chi_square = -(30 - 1 - 13 / 6) * np.log(np.linalg.det(r))
    found = run(table(**pd.DataFrame(values, columns=IDS)), "pca").step("adequacy").table["value"]
    expected = [plain / (plain + partial), chi_square, 6, stats.chi2.sf(chi_square, 6)]
    assert list(found) == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_failed_test_still_gives_the_index_and_the_best_removal():
    values = drawn([0.7, 0.7, 0, 0.7], seed=3)
    eigenvalues, _loadings, factors = oracle(values)
    without = {key: oracle(values.drop(columns=key))[0][0] / 3 for key in IDS}
    assert eigenvalues[0] / 4 < 0.55 < eigenvalues[:2].sum() / 4
    assert max(without, key=without.get) == "equity_ratio"

    result = run(table(**values), "pca")
    advice = notices(result)
    assert scores(result) == pytest.approx(min_max(factors[:, 0]))
    assert "The paper would not accept it" in advice["test_failed"]
    assert (
        f"“Equity ratio” helps most: the first component then holds {without['equity_ratio']:.1%}"
        in advice["best_removal"]
    )

    combined = run(table(**values), "pca", pca={"components": "enough"})
    assert scores(combined) == pytest.approx(min_max(factors[:, :2] @ eigenvalues[:2]))
    assert "test_lowered" in notices(run(table(**values), "pca", pca={"min_share": 0.3}))


def test_a_frozen_model_scores_later_years_on_the_base_years_scale():
    base, later = drawn([2, 2, 2, 2]), drawn([2, 2, 2, 2], seed=2) + 4
    names = [f"F{number}" for number in range(30)]
    dataset = Dataset(
        pd.concat([base.assign(company=names, period="2023"), later.assign(company=names, period="2024")])
    )
    then, now = oracle(base)[2][:, 0], oracle(later, base)[2][:, 0]
    result = run(dataset, "pca", pca={"base_period": "2023"})
    assert scores(result) == pytest.approx((now - then.min()) / np.ptp(then))
    assert scores(result).max() > 1
    assert {"frozen", "sample_based"} <= set(notices(result))


@pytest.mark.parametrize(
    ("columns", "need"),
    [({"current_ratio": [1]}, "at least two"), ({"current_ratio": [1, 1, 1]}, "do not differ")],
)
def test_it_says_what_it_needs(columns, need):
    assert need in str(run(table(**columns), "pca").problem)


@pytest.mark.parametrize("count", [2, 4])
def test_few_firms_give_one_component_fewer_than_firms(count):
    values = np.random.default_rng(1).normal(size=(10, count))
    result = run(table(**{f"column:{k}": column for k, column in enumerate(values)}), "pca")
    eigenvalues = result.step("eigenvalues").table["eigenvalue"]
    assert (len(eigenvalues), eigenvalues.sum()) == (count - 1, pytest.approx(10))
    assert result.step("adequacy").table["value"].isna().all()
    assert "few_firms" in notices(result)


def test_with_mirror_image_ratios_only_kmo_and_bartlett_are_unavailable():
    result = run(table(equity_ratio=[0.8, 0.5, 0.3, 0.1], debt_ratio=[0.2, 0.5, 0.7, 0.9]), "pca")
    assert order(result) == "ABCD"
    assert result.step("adequacy").table["value"].isna().all()
