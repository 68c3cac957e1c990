"""Videos and stills of a run. Importing this loads neither VTK nor FFmpeg."""

from render.video.job import JobStatus, RecordingJob
from render.video.plan import Plan, plan_recording
from render.video.recording import Cancelled, record
from render.video.settings import CAMERAS, FORMATS, LAYOUTS, SIZES, VideoSettings, parse_size

__all__ = [
    "CAMERAS",
    "FORMATS",
    "LAYOUTS",
    "SIZES",
    "Cancelled",
    "JobStatus",
    "Plan",
    "RecordingJob",
    "VideoSettings",
    "parse_size",
    "plan_recording",
    "record",
]
