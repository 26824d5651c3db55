"""A small convolutional network, a U-Net (Ronneberger et al. 2015), in plain numpy. scripts/fitting fits its weights.

It has two outputs for each frame: the logarithm of the odds of a beat there, and that of an artefact.
"""

import functools
import hashlib
from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from beatmark.dsp.compiled import compiled

Singles = NDArray[np.float32]
Weights = Mapping[str, Singles]
_Array = TypeVar("_Array", bound=Any)

FRAME = 4  # samples for each output
BLOCK = 16  # samples for each step of the coarsest layers; the input's length is a multiple of it
CONTEXT = 34 * BLOCK  # samples that an output sees to either side
_TILE = 900 * BLOCK  # samples at once, so that a layer stays in the processor's cache


class Convolution(NamedTuple):
    """A convolution. Its weights have a row for each tap and input, and a last row of biases."""

    inputs: int
    outputs: int
    taps: int = 3
    stride: int = 1
    dilation: int = 1

    @property
    def padding(self) -> int:
        return ((self.taps - 1) * self.dilation + 1 - self.stride) // 2


_CONTEXT = {f"context{step}": Convolution(48, 48, dilation=step) for step in (1, 2, 4, 8, 16)}  # 4 s to either side
LAYERS = {
    "stem": Convolution(9, 24, taps=12, stride=FRAME),
    "fine": Convolution(24, 24),
    "down1": Convolution(24, 32, taps=4, stride=2),
    "middle": Convolution(32, 32),
    "down2": Convolution(32, 48, taps=4, stride=2),
    **_CONTEXT,
    "up2": Convolution(48, 2 * 32, taps=1),
    "merge2": Convolution(32, 32),
    "up1": Convolution(32, 2 * 24, taps=1),
    "merge1": Convolution(24, 24),
    "head": Convolution(24, 2, taps=1),
}


def u_net(features: _Array, convolve: Callable[[str, _Array], _Array], rectify: Callable[[_Array], _Array]) -> _Array:
    """Connect the layers, in terms that both numpy and the fitting library can carry out."""

    def layer(name: str, values: _Array) -> _Array:
        return rectify(convolve(name, values))

    fine = layer("stem", features)
    fine = fine + layer("fine", fine)
    middle = layer("down1", fine)
    middle = middle + layer("middle", middle)
    coarse = layer("down2", middle)
    for name in _CONTEXT:
        coarse = coarse + layer(name, coarse)
    middle = layer("merge2", rectify(middle + convolve("up2", coarse).reshape(middle.shape)))
    fine = layer("merge1", rectify(fine + convolve("up1", middle).reshape(fine.shape)))
    return convolve("head", fine)


@functools.cache
def load_weights(name: str) -> Weights:
    with (files("beatmark_resources") / "networks" / f"{name}.npz").open("rb") as file:
        return dict(np.load(file))


def weights_digest() -> str:
    """Return a text that changes with any network's weights, for what is cached of their results."""
    fitted = sorted((files("beatmark_resources") / "networks").iterdir(), key=lambda file: file.name)
    return hashlib.sha256(b"".join(file.read_bytes() for file in fitted if file.name.endswith(".npz"))).hexdigest()[:16]


def run_network(weights: Weights, features: Singles) -> Singles:
    """Take features by sample and input, and return the outputs by frame. Inputs that are left off count as 0."""
    stem, kernels = LAYERS["stem"], dict(weights)
    given = np.append(np.tile(np.arange(stem.inputs) < features.shape[1], stem.taps), True)
    kernels["stem"] = weights["stem"][given]

    def convolve(name: str, values: Singles) -> Singles:
        layer = LAYERS[name]
        rows = np.empty((len(values) // layer.stride, len(kernels[name])), np.float32)
        _unfold(values, layer.stride, layer.dilation, layer.padding, rows)
        return rows @ kernels[name]

    outputs = []
    for start in range(0, len(features), _TILE):
        first = max(start - CONTEXT, 0)
        tile = np.ascontiguousarray(features[first : start + _TILE + CONTEXT])
        found = u_net(tile, convolve, lambda values: np.maximum(values, 0, out=values))
        outputs.append(found[(start - first) // FRAME :][: _TILE // FRAME])
    return np.concatenate(outputs)


@compiled
def _unfold(values: Singles, stride: int, dilation: int, padding: int, rows: Singles) -> None:
    """Fill each row with the values under the kernel and a 1 for the bias, so that one product convolves."""
    (length, inputs), width = values.shape, rows.shape[1]
    source, target = values.reshape(-1), rows.reshape(-1)
    for step in range(len(rows)):
        target[(step + 1) * width - 1] = 1
        place, done = step * stride - padding, 0
        while done < width - 1:
            inside = 0 <= place < length
            count = min(width - 1 - done, (length - place) * inputs) if inside and dilation == 1 else inputs
            # With unsigned indices, which cannot count from the end, the processor copies many at once.
            to, start = np.uint64(step * width + done), np.uint64(max(place, 0) * inputs)
            if inside:
                for index in range(np.uint64(count)):
                    target[to + index] = source[start + index]
            else:
                for index in range(np.uint64(count)):
                    target[to + index] = 0
            done += count
            place += dilation if count == inputs else length
