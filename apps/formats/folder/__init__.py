"""The comparison folder: the open form of a comparison, as a directory or a zip of it."""

from apps.formats.folder.reader import (
    Folder,
    open_folder,
    open_folder_files,
    open_folder_zip,
    read_folder,
)
from apps.formats.folder.source import Original
from apps.formats.folder.writer import write_folder

__all__ = [
    "Folder",
    "Original",
    "open_folder",
    "open_folder_files",
    "open_folder_zip",
    "read_folder",
    "write_folder",
]
