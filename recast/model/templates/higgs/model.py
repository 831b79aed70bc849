"""The Higgs boson decays to two long-lived scalars, and these to b quarks."""

from pydantic import Field

from recast.model import DecayTable, Energy, HiggsProduction, Lifetime, Model, Number, Particle, Process

S = 9000001


class HiggsDecay(Model):
    m_s: Energy = Field(gt=0)
    br: Number = Field(gt=0, le=1)
    ctau: Lifetime
    modes: str | tuple[str, ...]

    def processes(self, sqrt_s: float) -> list[Process]:
        table = DecayTable(Particle(S, "S", self.m_s, decays={(5, -5): 1}))
        return HiggsProduction((S, S), self.br, table, long_lived=(S,)).processes(sqrt_s, self.modes)
