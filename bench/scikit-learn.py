"""Trains one of scikit-learn's models on one core, and prints its CPU seconds and test RMSE as JSON.

Standard input holds {"learner", "train", "test"}, as bench/forecast.ts writes them.
"""
import json
import sys
import time

import numpy
import sklearn
from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor

job = json.load(sys.stdin)
learner = job["learner"]
inputs, tested = (numpy.array(job[part]["columns"]).T for part in ("train", "test"))

if learner["kind"] == "forest":
    model = RandomForestRegressor(
        n_estimators=learner["trees"],
        min_samples_leaf=learner["leafSize"],
        max_features=round(learner["inputShare"] * inputs.shape[1]),
        random_state=1,
    )
else:
    model = HistGradientBoostingRegressor(
        max_iter=learner["trees"],
        learning_rate=learner["learningRate"],
        max_leaf_nodes=learner["maxLeaves"],
        min_samples_leaf=learner["leafSize"],
        early_stopping=False,
        random_state=1,
    )

times = []
for _ in range(job["repeats"]):
    start = time.process_time()
    model.fit(inputs, job["train"]["target"])
    times.append(time.process_time() - start)
error = numpy.sqrt(numpy.mean((model.predict(tested) - job["test"]["target"]) ** 2))
print(json.dumps({"seconds": min(times), "error": error, "version": sklearn.__version__}))
