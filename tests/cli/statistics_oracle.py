# Prints what statsmodels and NumPy find for t.csv, by JSON pointer into one response of a summary.
# The test sets `model`, `response`, `factors` and `interactions` above this text.
import itertools
import json

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats.anova import anova_lm

data = pd.read_csv("t.csv").rename(columns={response: "y"})
labels = [name for name in factors if not pd.api.types.is_numeric_dtype(data[name])]
numbers = [name for name in factors if name not in labels]
point = data.iloc[[1]].assign(**{name: 1.01 * data[name].mean() for name in numbers})
expected = {}


def anova(of, place):
    terms = [[name] for name in factors] + [pair.split(":") for pair in interactions]
    names = {":".join(f"C({name})" for name in term): "terms/" + ":".join(term) for term in terms}
    table = anova_lm(smf.ols(f"{of} ~ " + " + ".join(names), data).fit(), typ=2)
    for theirs, ours in {**names, "Residual": "error"}.items():
        for column, field in {"df": "df", "sum_sq": "ss", "F": "f", "PR(>F)": "p"}.items():
            if not np.isnan(table.loc[theirs, column]):
                expected[f"{place}/{ours}/{field}"] = table.loc[theirs, column]


def regression():
    back = np.exp if model == "power" else np.asarray
    columns = {name: np.log(data[name]) if model == "power" else data[name] for name in numbers}
    at_point = {name: np.log(point[name]) if model == "power" else point[name] for name in numbers}
    for frame, values in [(data, columns), (point, at_point)]:
        for name in labels:
            for level in sorted(set(data[name]))[1:]:
                values[f"{name}[{level}]"] = (frame[name] == level) * 1.0
        if model == "quadratic":
            mains = sorted(values, key=lambda term: factors.index(term.split("[")[0]))
            values.update({f"{a}^2": values[a] ** 2 for a in numbers if data[a].nunique() > 2})
            for a, b in itertools.combinations(mains, 2):
                if a.split("[")[0] != b.split("[")[0]:
                    values[f"{a}*{b}"] = values[a] * values[b]
    safe = lambda values: pd.DataFrame({f"x{i}": v for i, v in enumerate(values.values())})
    frame = safe(columns).assign(y=np.log(data.y) if model == "power" else data.y)
    formula = "y ~ " + " + ".join(frame.columns[:-1])
    fit = smf.ols(formula, frame).fit(method="qr")
    expected.update(r2=fit.rsquared, adjusted_r2=fit.rsquared_adj, f=fit.fvalue, p=fit.f_pvalue)
    for index, term in enumerate(["ln C" if model == "power" else "constant", *columns]):
        low, high = fit.conf_int().iloc[index]
        fields = {"estimate": fit.params, "standard_error": fit.bse, "p": fit.pvalues}
        for field, values in fields.items():
            expected[f"coefficients/{term}/{field}"] = values.iloc[index]
        expected.update({f"coefficients/{term}/interval/0": low, f"coefficients/{term}/interval/1": high})

    # A residual over its external studentisation is the standard error that MATLAB's interval uses.
    errors = fit.resid / fit.get_influence().resid_studentized_external
    reach = stats.t.ppf(0.975, fit.df_resid - 1) * errors
    for row in range(len(data)):
        expected[f"residuals/{row}/interval/0"] = fit.resid[row] - reach[row]
        expected[f"residuals/{row}/interval/1"] = fit.resid[row] + reach[row]
    for index, row in enumerate(np.flatnonzero(fit.outlier_test()["unadj_p"] < 0.05)):
        expected[f"outliers/{index}"] = row + 1
    misses = abs(fit.get_influence().resid_press) > 0.05 * np.ptp(frame.y)
    for index, row in enumerate(np.flatnonzero((fit.outlier_test()["bonf(p)"] < 0.05) & misses)):
        expected[f"gross_outliers/{index}"] = row + 1

    without = lambda row: smf.ols(formula, frame.drop(row)).fit().predict(frame.loc[[row]]).iloc[0]
    left_out = back([without(row) for row in frame.index])
    expected["leave_one_out_percent"] = 100 * np.mean(abs(left_out / data.y - 1))
    if data.duplicated(factors).any():
        cells = smf.ols("y ~ C(cell)", frame.assign(cell=data.groupby(factors).ngroup())).fit()
        expected["lack_of_fit_p"] = cells.compare_f_test(fit)[1]
    found = fit.get_prediction(safe(at_point)).summary_frame().iloc[0]
    for field, column in {"value": "mean", "lower": "obs_ci_lower", "upper": "obs_ci_upper"}.items():
        expected[f"prediction/{field}"] = back(found[column])


def kriging():
    """The bordered system of universal kriging, at the stored length scales and nugget."""
    law = json.load(open("out/model.json"))["responses"][response]
    warp, back = (np.log, np.exp) if law["logarithmic"] else (np.asarray, np.asarray)
    both = pd.concat([data, point], ignore_index=True)
    distance, trend = 0, [np.ones(len(both))]
    for name in factors:
        x = np.array(both[name] if name in labels else warp(both[name]))
        apart = x[:, None] != x if name in labels else (x[:, None] - x) / np.ptp(x)
        distance = distance + (apart / law["length_scales"][name]) ** 2
        trend += [1.0 * (x == level) for level in sorted(set(x))[1:]] if name in labels else [x]
    k, f = np.exp(-distance / 2) + law["nugget"] * np.eye(len(both)), np.array(trend).T
    (n, p), y = f[:-1].shape, np.append(warp(data.y), np.zeros(f.shape[1]))
    system = np.block([[k[:n, :n], f[:n]], [f[:n].T, np.zeros((p, p))]])
    right = np.append(k[n, :n], f[n])
    weights = np.linalg.solve(system, right)
    variance = y @ np.linalg.solve(system, y) / (n - p) * (k[n, n] - weights @ right)
    for field, sign in {"value": 0, "lower": -1, "upper": 1}.items():
        reach = stats.t.ppf(0.975, n - p) * np.sqrt(variance)
        expected[f"prediction/{field}"] = back(weights @ y + sign * reach)


anova("y", "anova")
if "in_logarithms" in json.load(open("out/summary.json"))["responses"][response]:
    anova("np.log(y)", "in_logarithms/anova")
    for name in factors:
        for index, total in enumerate(np.log(data.y).groupby(data[name]).sum()):
            expected[f"in_logarithms/range/{name}/sums/{index}"] = total
kriging() if model == "gp" else regression()
settings = " ".join(f"{name}={point[name].iloc[0]}" for name in factors)
print(json.dumps({"settings": settings, "expected": {key: float(value) for key, value in expected.items()}}))
