"""A chunk of a wizard's lines that is interrupted. It is split as one of buffers is."""

from odoo import models


class ForecastChunk(models.Model):
    _inherit = "ddmrp.forecast.chunk"

    def _take_turn(self) -> None:
        if not (self.attempts and len(self.line_ids or ()) > 1):
            super()._take_turn()
            return
        first, *rest = self.line_ids
        shared = {"run_id": self.run_id.id, "attempts": self.attempts, "size": 1}
        self.create([{**shared, "line_ids": [id_]} for id_ in rest])
        self.write({"line_ids": [first], "size": 1})

    def _give_up(self, text: str, *, interrupted: bool = False) -> None:
        if self.line_ids and (wizard := self.run_id._wizard()):
            wizard._give_up_lines(self.line_ids, text)
            self._end(failed_count=self.size)
        else:
            super()._give_up(text, interrupted=interrupted)
