from importlib import import_module

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules


class SiteConfig(AppConfig):
    name = "apps.config"

    def ready(self) -> None:
        import_module("apps.config.celery")
        # Each app adds its tabs, duties, stage checks and job kinds in a module of this name.
        autodiscover_modules("hooks")

        from apps.comparisons.trail import baseline

        comparisons = apps.get_app_config("comparisons")  # each app sends these once
        pre_migrate.connect(baseline.before_migrating, comparisons)
        post_migrate.connect(baseline.after_migrating, comparisons)


class SpectacularConfig(AppConfig):
    """drf-spectacular's own would load the whole API framework into the worker and beat."""

    name = "drf_spectacular"
    default = False
