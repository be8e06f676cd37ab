"""The circulation of an artefact comparison."""
