from apps.comparisons import extensions
from apps.planning import deadlines

extensions.ON_OPENING.append(deadlines.create)
