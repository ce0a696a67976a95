"""The cooling schedule, and how its rounds are shared among threads."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.anneal.chain import Climate, Outcome, anneal, neighbours_of
from solver.anneal.regions import Region, cut_out, divide, paste
from solver.budget import Budget
from solver.day import Day, Table
from solver.draft import draft_of, routes_of, score
from solver.insertion import fill
from solver.options import Options
from solver.routes import empty_routes

HOT = 1.5
COLD = 0.03
REGION_SIZE = 170
FEWEST_TEAMS = 8
MOVES_PER_INTERVENTION = 40
PUNCTUAL_SHARE = 0.5
FIRST_LATE_PRICE = 0.01


def search(day: Day, options: Options, budget: Budget) -> Table:
    generator = np.random.default_rng(options.seed)
    routes = empty_routes(day)
    fill(day, routes)
    draft = best = draft_of(day, routes)
    best_score = score(day, routes)
    prices = day.interventions["postpone_cost"]
    scale = routes.of_team["cost"].sum() / max(routes.of_team["size"].sum(), 1) or prices.mean() or 1.0
    late_price = scale * FIRST_LATE_PRICE
    count = max(round(len(draft) / REGION_SIZE), 1)
    count = max(min(-(-count // budget.threads) * budget.threads, len(day.teams) // FEWEST_TEAMS), 1)

    def work(region: Region, climate: Climate, moves: int, own: np.random.Generator) -> Outcome:
        small, part = cut_out(day, draft, region)
        return anneal(small, neighbours_of(small, own), part, climate, moves, own)

    pool = ThreadPoolExecutor(budget.threads)
    try:
        while budget.spent < 1:
            climate = Climate(scale * HOT * (COLD / HOT) ** budget.spent, late_price)
            regions = divide(day, draft, count, generator)
            moves = [budget.grant(MOVES_PER_INTERVENTION * len(region.interventions)) for region in regions]
            outcomes = pool.map(work, regions, [climate] * len(regions), moves, generator.spawn(len(regions)))
            last, candidate, shares = draft.copy(), draft.copy(), []
            for region, outcome in zip(regions, outcomes, strict=True):
                paste(last, region, outcome.last)
                paste(candidate, region, outcome.best)
                shares.append(outcome.punctual_share)
                budget.report()
            draft = last
            late_price *= np.exp(0.5 * (PUNCTUAL_SHARE - np.mean(shares or [PUNCTUAL_SHARE])))
            late_price = min(max(late_price, scale * 1e-6), scale * 1e12)
            if (found := score(day, routes_of(day, candidate))) < best_score:
                best, best_score = candidate, found
            budget.best_total = best_score.total
    finally:
        pool.shutdown(cancel_futures=True)
    return best
