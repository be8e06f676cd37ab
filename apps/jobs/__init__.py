"""Long work, done by Celery with its state in the database."""
