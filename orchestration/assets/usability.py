"""Buffer usability."""

import pandas as pd

from orchestration.assets.tables import STACKS, step
from orchestration.workspace import Workspace
from pipelines.usability.buffers import buffer_usability


@step("usability", [STACKS], ["marts.buffer_usability"])
def measure_usability(workspace: Workspace, stacks: pd.DataFrame) -> pd.DataFrame:
    return buffer_usability(stacks)


STEPS = (measure_usability,)
