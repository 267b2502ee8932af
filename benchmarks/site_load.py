"""50 concurrent clients checking generated answers on the loopback address: python -m benchmarks.site_load"""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection

from benchmarks.measuring import seconds
from tests.support.classes import EXERCISE, generated_answers
from tests.support.server import serving

CLIENTS, EACH = 50, 40


def client(address, answers):
    connection, outcomes = HTTPConnection(address, timeout=30), Counter()
    for answer in answers:
        connection.request("POST", f"/api/exercises/{EXERCISE}/check", answer)
        response = connection.getresponse()
        outcomes[response.status, json.load(response).get("status")] += 1
    return outcomes


if __name__ == "__main__":
    answers = [text.encode() for text in generated_answers(CLIENTS * EACH)]
    shares, results = [answers[n::CLIENTS] for n in range(CLIENTS)], []
    with serving() as url, ThreadPoolExecutor(CLIENTS) as pool:
        time = seconds(lambda: results.extend(pool.map(partial(client, url.removeprefix("http://")), shares)))
    print(f"{len(answers) / time:.0f} checks a second; replies: {dict(sum(results, Counter()))}")
