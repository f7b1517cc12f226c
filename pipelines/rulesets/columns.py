"""The drivers as columns of the warehouse."""

from pipelines.rulesets.drivers import CHOICES, FLAGS, RANGES
from pipelines.schemas import FLAG, numbers, texts

DRIVER_COLUMNS = {
    **texts(*CHOICES),
    **numbers(*RANGES),
    **dict.fromkeys((*FLAGS, "pooled"), FLAG),
}
