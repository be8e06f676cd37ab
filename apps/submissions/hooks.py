from apps.comparisons import extensions
from apps.submissions import vouching

extensions.VOUCHED.append(vouching.vouched)
