from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mail", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="letter",
            name="is_last",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="letter",
            name="return_to",
            field=models.EmailField(blank=True, default="", max_length=254),
        ),
    ]
