"""Solve a model with HiGHS as it comes, and write its solution. Usage: ask_highs.py MODEL SOLUTION"""

import sys

import highspy

model, solution = sys.argv[1:]
highs = highspy.Highs()
highs.silent()
highs.readModel(model)
highs.run()
highs.writeSolution(solution, 0)
status = highs.modelStatusToString(highs.getModelStatus())
print(f"HiGHS {highs.version()}: {status}, value {highs.getObjectiveValue()}")
