"""Nelder and Mead's simplex method. scipy's version costs more for each step than scoring a profile does."""

from collections.abc import Callable, Iterator


def nelder_mead(
    objective: Callable[[list[float]], float], start: list[float], start_score: float, size: float
) -> Iterator[tuple[float, list[float], float, float]]:
    """Maximise, from a simplex of this size.

    Before each step it yields the best score, its point, the simplex's width, and the spread of its corners' scores.
    """
    dimension = len(start)
    corners = [(start_score, start)]
    for i, x in enumerate(start):
        corner = start.copy()
        corner[i] = x + size if x < 0.5 else x - size
        corners.append((objective(corner), corner))
    for _ in range(150 * dimension):
        corners.sort(reverse=True)
        best_score, best = corners[0]
        worst_score, worst = corners[-1]
        width = max([abs(a - b) for _, corner in corners[1:] for a, b in zip(corner, best)])
        spread = best_score - worst_score
        yield best_score, best, width, spread
        if width < 1e-15 or spread <= 1e-16 * abs(best_score):
            return
        centre = [sum(column) / dimension for column in zip(*[corner for _, corner in corners[:-1]])]
        reflected = [2 * c - w for c, w in zip(centre, worst)]
        reflected_score = objective(reflected)
        if reflected_score > best_score:
            expanded = [3 * c - 2 * w for c, w in zip(centre, worst)]
            corners[-1] = max((reflected_score, reflected), (objective(expanded), expanded))
        elif reflected_score > corners[-2][0]:
            corners[-1] = reflected_score, reflected
        else:
            better = reflected if reflected_score > worst_score else worst
            contracted = [(c + x) / 2 for c, x in zip(centre, better)]
            contracted_score = objective(contracted)
            if contracted_score > max(reflected_score, worst_score):
                corners[-1] = contracted_score, contracted
            else:
                shrunk = [[(a + b) / 2 for a, b in zip(corner, best)] for _, corner in corners[1:]]
                corners[1:] = [(objective(corner), corner) for corner in shrunk]
