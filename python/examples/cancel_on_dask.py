"""Cancels thousands of rational functions on a Dask cluster, and adds them up."""

from distributed import Client, LocalCluster

import bezout


def cancel_all(texts: list[str]) -> list[bezout.RationalFunction]:
    # The cluster has a process for each core, so each keeps to one thread.
    with bezout.control(threads=1):
        return [bezout.cancel(text) for text in texts]


def cancel_on(client: Client, texts: list[str], batch: int = 250) -> list[bezout.RationalFunction]:
    """Small jobs go in batches, since a task costs Dask more than a small gcd costs Bezout."""
    futures = client.map(cancel_all, [texts[start : start + batch] for start in range(0, len(texts), batch)])
    return [fraction for fractions in client.gather(futures) for fraction in fractions]


def main() -> None:
    texts = [
        f"(x^2 - y^2)/((x + {k}y)(x - y)) - (x^3 + y^3)/((x + {k + 1}y)(x^2 - x*y + y^2))"
        for k in range(2000)
    ]
    # For several machines, give the Client the address of your scheduler.
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Without a dashboard the scheduler still serves its metrics, and would do so on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:
        print(sum(cancel_on(client, texts)))


if __name__ == "__main__":
    main()
