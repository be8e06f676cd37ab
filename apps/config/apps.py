from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class SiteConfig(AppConfig):
    name = "apps.config"

    def ready(self) -> None:
        import_module("apps.config.celery")
        # Each app adds its tabs, duties, stage checks and job kinds in a module of this name.
        autodiscover_modules("hooks")
