from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("comparisons", "0002_removed_instruments"),
    ]

    operations = [
        migrations.AddField(
            model_name="auditentry",
            name="mentions",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="rows",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="audience",
            field=models.CharField(
                choices=[
                    ("people", "Members and administrators"),
                    ("members", "Members"),
                    ("discussion", "Participants and pilot"),
                    ("progress", "The institute, pilot, organiser and reviewer"),
                    ("institute", "The institute and the pilot"),
                    ("pilot", "The pilot"),
                    ("nobody", "Only the audit command"),
                ],
                max_length=20,
            ),
        ),
    ]
