"""How results are put before the planner: names, sentences and charts. No models here."""
