"""The independent calculations that manifests cite: the same problems in doubles, with numpy."""

import itertools

import numpy as np
import pytest

from fanfold.history.entries import catalogue


def cited(name):
    (entry,) = catalogue(name)
    (check,) = (each for each in entry.ours.checks if "independent calculation" in each.source)
    return pytest.approx(check.near, abs=check.within)


def madelung(axes, ions, closest, radius):
    """Ions are (charge, u, v, w). The sphere's net charge is made up on its surface."""
    ions = np.array(ions)
    cells = np.array(list(itertools.product(range(-5, 6), repeat=3)))
    apart = np.linalg.norm((cells[:, None] + ions[:, 1:]) @ np.array(axes), axis=-1)
    charges = ions[:, 0] * (apart <= radius)
    potential = (charges[apart > 0] / apart[apart > 0]).sum() - charges.sum() / radius
    return -potential * closest / ions[0, 0]


def test_the_madelung_sums_and_their_swing_with_the_radius():
    faces = np.array([(0, 0, 0), (0.5, 0, 0.5), (0.5, 0.5, 0), (0, 0.5, 0.5)])
    blende = [(-2, *site) for site in faces] + [(2, *site) for site in faces + 0.75]
    hexagon = [(3.535, 0, 0), (-3.535 / 2, 3.535 * 3**0.5 / 2, 0), (0, 0, 5.774)]
    sites = [
        (2, 0, 0, 0),
        (2, 1 / 3, 2 / 3, 0.5),
        (-2, 2 / 3, 1 / 3, 0.25),
        (-2, 2 / 3, 1 / 3, 0.75),
    ]
    sulphide = [madelung(hexagon, sites, 2.5, radius) for radius in (12, 11, 12.5)]
    pair = [(-1, 0, 0, 0), (1, 0.5, 0.5, 0.5)]
    chloride = [madelung(4.11 * np.eye(3), pair, 3.559, radius) for radius in (8.21, 8, 8.11)]
    sums = [madelung(5.412 * np.eye(3), blende, 2.35, 10.82), sulphide[0], chloride[0]]
    assert sums == cited("madelung")
    assert sulphide[1:] + chloride[1:] == pytest.approx([1.747, 1.735, 1.764, 1.794], abs=0.0005)


def test_a_flat_face_of_the_casting():
    """Eight nodes of liquid metal, the face, and eight of sand, by equation 4.25 of the thesis."""
    temperature = np.array([1350.0] * 9 + [77.0] * 8)
    share = np.array([1] * 7 + [0.5] + [0] * 7)
    for _ in range(20):
        here = temperature[1:-1]
        metal = 52.9 + 0.00774 * (here - 1242)
        sand = np.interp(here, [0, 300, 1300, 1600], [0.55, 0.48, 0.52, 0.68])
        heat = np.interp(here, [0, 300, 1100, 1500], [0.17, 0.222, 0.272, 0.276])
        flow = np.where(share > 0, metal, sand) * (temperature[:-2] - here)
        flow += np.where(share == 1, metal, sand) * (temperature[2:] - here)
        here += 0.00001 * 48**2 * flow / (share * 169 * 0.313 + (1 - share) * 100 * heat)
    assert list(temperature[6:10]) == cited("casting3d")


def test_when_the_zones_of_the_thin_rod_melt():
    """Tables 1 and 2 of the paper, with the radiation of its listed equations."""
    radius, step = 0.2, 0.001
    area = np.pi * radius**2 * np.array([0.75, 0.25] * 3 + [1] * 3)
    length = np.array([1, 1, 1, 1, 3, 3, 5, 5, 5]) / 10
    capacity = np.array([0.84, 0.84, 0.84, 0.75, 0.55, 0.5, 0.5, 0.5, 0.5]) * area * length
    k = np.array([0.31, 0.31, 0.31, 0.3, 0.27, 0.39, 0.42, 0.42, 0.42])
    emissivity = np.array([0.36 * 1.59, 0, 0.36 * 1.59, 0, 0.13 * 1.55, 0, 0, 0, 0])
    paths = np.zeros((9, 9))
    for a in (0, 2, 4):
        paths[a, a + 1] = (k[a] + k[a + 1]) * np.pi * length[a]
    for a, b in ((0, 2), (1, 3), (2, 4), (3, 5), (4, 6), (5, 6), (6, 7), (7, 8)):
        paths[a, b] = (k[a] + k[b]) * area[a] / (length[a] + length[b])
    paths += paths.T
    paths -= np.diag(paths.sum(axis=1) + np.eye(9)[8] * k * area / length)
    history = [np.full(9, 300.0)]
    for _ in range(3000):
        now = history[-1]
        glow = 1.37 * emissivity * 2 * np.pi * radius * length * ((now / 1000) ** 4 - 0.3**4)
        gain = 0.239 * 650 * np.eye(9)[0] + paths @ (now - 300) - glow
        history.append(now + step * gain / capacity)
    melted = step * (np.array(history)[:, :3] >= 3700).argmax(axis=0)
    assert list(melted) == cited("zone-melting")


def test_the_first_hundred_steps_of_the_plain_map():
    lines = catalogue("kohonen")[0].data().splitlines()[4:44]
    samples = np.array([line.split()[1:] for line in lines], float)
    draws = (1978 * pow(171, n, 30269) % 30269 / 30269 for n in itertools.count(1))
    least, most = samples.min(axis=0), samples.max(axis=0)
    weights = least + np.fromiter(draws, float, 96 * 3).reshape(96, 3) * (most - least)
    places = np.array(list(itertools.product(range(8), range(12))))

    def error():
        return np.linalg.norm(samples[:, None] - weights, axis=-1).min(axis=1).mean()

    errors = [error()]
    for step in range(100):
        left, sample = 1 - step / 600, samples[int(next(draws) * 40)]
        apart = ((places - places[((weights - sample) ** 2).sum(axis=1).argmin()]) ** 2).sum(axis=1)
        pull = (0.05 + 0.45 * left) * np.maximum(0, 1 - apart / (1.6 + 5 * left**2) ** 2)
        weights += pull[:, None] * (sample - weights)
    assert [*errors, error()] == cited("kohonen")


def test_one_section_of_the_furnace_in_short_steps():
    """Equations 4.2.3.8 to 4.2.3.10, with the gas upstream as hot as this section's."""
    gas = slab = wall = 293.0
    history = []
    for _ in range(8000):
        to_slab = 7.6e-6 * (gas**4 - slab**4) + 3.8e-6 * (wall**4 - slab**4)
        to_wall = 5e-6 * (gas**4 - wall**4) + 2.93e-6 * (slab**4 - wall**4)
        gas += 0.05 * (0.48 * (4e6 - 1250 * gas) - to_slab - to_wall) / (60 * 1250)
        slab += 0.05 * to_slab / (7500 * 500 * 0.03 * 7.58)
        wall += 0.05 * to_wall / (1750 * 950 * 0.1 * 30)
        history.append(slab)
    assert history[3999::4000] == cited("testugn")
