"""Pairs of a long-lived charged fermion, which decays to a muon and an invisible scalar."""

from pydantic import Field

from recast.model import DecayTable, DrellYanProduction, Energy, Lifetime, Model, Particle, Process

X, N = 9000001, 9000002


class ChargedPair(Model):
    m_x: Energy = Field(gt=0)
    m_n: Energy = Field(ge=0)
    ctau: Lifetime

    def processes(self, sqrt_s: float) -> list[Process]:
        charged = Particle(X, "X", self.m_x, spin=0.5, charge=-1, decays={(13, N): 1})
        table = DecayTable(charged, Particle(N, "N", self.m_n))
        return DrellYanProduction(X, table).processes(sqrt_s)
