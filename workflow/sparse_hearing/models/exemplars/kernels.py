"""The compiled steps of `coding.encode`: choosing features, and solving for those that are chosen.

Each frame has a working set: `counts[t]` features in `neurons[t]`, as direction × atoms + atom, with their `rates`.
Loops stand where NumPy would have one call, because numba takes seconds to compile such calls.
"""

import numpy as np

from sparse_hearing.compiling import cached

TOLERANCE = 1e-7  # of a gradient, where features and the frame have length 1
SMALLEST_PIVOT = 1e-6  # float32 cannot tell a feature from others that explain it this well
LEAST_RIDGE = 1e-6  # lets a feature enter that the active ones span, so that it can take the place of one

compiled = cached(nogil=True, fastmath=True, error_model="numpy")


@compiled
def _is_among(neuron: int, neurons: np.ndarray, count: int) -> bool:
    for place in range(count):  # noqa: SIM110
        if neurons[place] == neuron:
            return True
    return False


@compiled
def _place_of_least(values: np.ndarray) -> int:
    least = 0
    for place in range(len(values)):
        if values[place] < values[least]:
            least = place
    return least


@compiled
def _signed_square(value: float) -> np.float32:
    return np.float32(value * abs(value))


@compiled
def add_steepest(
    products: np.ndarray,
    squared_lengths: np.ndarray,
    costs: np.ndarray,
    groups: np.ndarray,
    additions: int,
    run: int,
    neurons: np.ndarray,
    rates: np.ndarray,
    counts: np.ndarray,
) -> int:
    """Adds each direction's features along which the objective falls most steeply, and says how many in all.

    A feature's slope is products / length - cost, from arrays (frames, directions, atoms) and the costs (frames,
    directions, groups). Of `run` neighbouring atoms, which tend to be alike, only the steepest is taken.
    """
    frames, directions, atoms = products.shape
    all_slopes = np.empty(additions, np.float64)
    chosen = np.empty(additions, np.int64)
    added = 0
    for t in range(frames):
        known = counts[t]
        # Where places run short, the directions share them: the first must not take them all.
        slopes = all_slopes[: max((neurons.shape[1] - known) // directions, 1)]
        for i in range(directions):
            product = products[t, i]
            squared_length = squared_lengths[t, i]
            cost = costs[t, i]
            least_cost = min(cost)
            for k in range(len(slopes)):
                slopes[k] = 10 * TOLERANCE
                chosen[k] = -1
            weakest = 0
            for start in range(0, atoms, run):
                best = -1
                best_slope = slopes[weakest]
                bar = _signed_square(best_slope + least_cost)
                products_here = product[start : start + run]
                lengths_here = squared_length[start : start + run]
                # Nearly every run fails this test, which takes no root and is done for eight atoms at once.
                passes = np.int32(0)
                for k in range(len(products_here)):
                    passes += np.int32(products_here[k] * abs(products_here[k]) > bar * lengths_here[k])
                if not passes:
                    continue
                for j in range(start, start + len(products_here)):
                    if product[j] * abs(product[j]) > bar * squared_length[j]:
                        slope = product[j] / np.sqrt(squared_length[j]) - cost[groups[j]]
                        if slope > best_slope and not _is_among(i * atoms + j, neurons[t], known):
                            best = j
                            best_slope = slope
                            bar = _signed_square(best_slope + least_cost)
                if best >= 0:
                    slopes[weakest] = best_slope
                    chosen[weakest] = best
                    weakest = _place_of_least(slopes)
            for atom in chosen[: len(slopes)]:
                if atom >= 0 and counts[t] < neurons.shape[1]:
                    neurons[t, counts[t]] = i * atoms + atom
                    rates[t, counts[t]] = 0
                    counts[t] += 1
                    added += 1
    return added


@compiled
def _gram(rows: np.ndarray, count: int, table: np.ndarray) -> None:
    """table = rows @ rows.T for the first `count` rows, three by three so that each load serves three products."""
    for a in range(0, count, 3):
        a0 = rows[a]
        a1 = rows[a + 1]
        a2 = rows[a + 2]
        for b in range(0, a + 1, 3):
            b0 = rows[b]
            b1 = rows[b + 1]
            b2 = rows[b + 2]
            s00 = s01 = s02 = s10 = s11 = s12 = s20 = s21 = s22 = np.float32(0)
            for n in range(len(a0)):
                s00 += a0[n] * b0[n]
                s01 += a0[n] * b1[n]
                s02 += a0[n] * b2[n]
                s10 += a1[n] * b0[n]
                s11 += a1[n] * b1[n]
                s12 += a1[n] * b2[n]
                s20 += a2[n] * b0[n]
                s21 += a2[n] * b1[n]
                s22 += a2[n] * b2[n]
            for k, value in enumerate((s00, s01, s02, s10, s11, s12, s20, s21, s22)):
                table[a + k // 3, b + k % 3] = value
                table[b + k % 3, a + k // 3] = value


@compiled
def _sweep(table: np.ndarray, size: int, pivot: int, entering: bool, row: np.ndarray) -> None:
    """Goodnight's sweep: it brings one variable into a least-squares fit, or takes it out, in size² steps.

    Give `entering` as a variable: numba would compile this once more for each constant.
    """
    inverse = 1 / table[pivot, pivot]
    for a in range(size):
        row[a] = table[pivot, a]
    for a in range(size):
        factor = row[a] * inverse
        target = table[a]
        for b in range(size):
            target[b] -= factor * row[b]
    scale = inverse if entering else -inverse
    for a in range(size):
        table[a, pivot] = row[a] * scale
        table[pivot, a] = row[a] * scale
    table[pivot, pivot] = -inverse


@compiled
def _lawson_hanson(table: np.ndarray, count: int, rates: np.ndarray, row: np.ndarray) -> None:
    """Minimises ½ cᵀGc - bᵀc for c ≥ 0, from the `rates` that it is given. `table` is G with b as its last row.

    Once the free variables are swept, that row holds their optimum, and minus the gradient of the others.
    """
    size = count + 1
    last = table[count]
    is_free = np.empty(count, np.bool_)
    for k in range(count):
        is_free[k] = rates[k] > 0 and table[k, k] > SMALLEST_PIVOT
        if is_free[k]:
            _sweep(table, size, k, is_free[k], row)
        else:
            rates[k] = 0
    for _ in range(10 * size):
        # Move towards the optimum of the free variables, as far as none turns negative.
        step = 1.0
        blocking = -1
        for k in range(count):
            if is_free[k] and last[k] < 0 and rates[k] < step * (rates[k] - last[k]):
                step = rates[k] / (rates[k] - last[k])
                blocking = k
        for k in range(count):
            if is_free[k]:
                rates[k] += step * (last[k] - rates[k])
        if blocking >= 0:
            is_free[blocking] = False
            _sweep(table, size, blocking, is_free[blocking], row)
            rates[blocking] = 0
            continue
        entering = -1
        best_fall = 0.0
        for k in range(count):
            if not is_free[k] and last[k] > TOLERANCE and table[k, k] > SMALLEST_PIVOT:
                fall = last[k] * last[k] / table[k, k]
                if fall > best_fall:
                    entering = k
                    best_fall = fall
        if entering < 0:
            return
        is_free[entering] = True
        _sweep(table, size, entering, is_free[entering], row)


@compiled
def solve_working_sets(
    frames: np.ndarray,
    weights: np.ndarray,
    atoms: np.ndarray,
    gains: np.ndarray,
    squared_lengths: np.ndarray,
    costs: np.ndarray,
    groups: np.ndarray,
    ridge: float,
    neurons: np.ndarray,
    rates: np.ndarray,
    counts: np.ndarray,
    sources: np.ndarray,
) -> None:
    """Each frame's exact optimum on its working set, which then loses its silent features.

    `frames` and `weights` are (frames, ears, bands). `sources` (frames, directions, bands) gets Σ c d.
    """
    directions, ears, bands = gains.shape
    most = neurons.shape[1] + 4  # room for the frame itself, and for `_gram`'s last three
    rows = np.zeros((most, ears * bands), np.float32)
    roots = np.empty(bands, np.float32)
    table = np.empty((most, most), np.float64)
    row = np.empty(most, np.float64)
    weighted_gains = np.empty(gains.shape, np.float32)
    for t in range(len(frames)):
        count = counts[t]
        for ear in range(ears):
            for n in range(bands):
                roots[n] = np.sqrt(weights[t, ear, n])
                rows[count, ear * bands + n] = roots[n] * frames[t, ear, n]
            for i in range(directions):
                for n in range(bands):
                    weighted_gains[i, ear, n] = roots[n] * gains[i, ear, n]
        for k in range(count):
            i, j = divmod(neurons[t, k], len(atoms))
            scale = np.float32(1) / np.sqrt(squared_lengths[t, i, j])
            for ear in range(ears):
                target = rows[k, ear * bands : (ear + 1) * bands]
                for n in range(bands):
                    target[n] = scale * weighted_gains[i, ear, n] * atoms[j, n]
        _gram(rows, count + 1, table)
        for k in range(count):
            i, j = divmod(neurons[t, k], len(atoms))
            table[k, k] += 2 * max(ridge, LEAST_RIDGE)
            table[k, count] -= costs[t, i, groups[j]]
            table[count, k] = table[k, count]
        _lawson_hanson(table, count, rates[t], row)

        sources[t] = 0
        kept = 0
        for k in range(count):
            if rates[t, k] > 0:
                i, j = divmod(neurons[t, k], len(atoms))
                amount = np.float32(rates[t, k] / np.sqrt(squared_lengths[t, i, j]))
                for n in range(bands):
                    sources[t, i, n] += amount * atoms[j, n]
                neurons[t, kept] = neurons[t, k]
                rates[t, kept] = rates[t, k]
                kept += 1
        for k in range(kept, count):
            neurons[t, k] = 0
            rates[t, k] = 0
        counts[t] = kept
