"""The works that a report's methods may cite. A test keeps them the same as in docs/references.md."""

import re

_UNCONFIRMED = " (The full citation has not been confirmed.)"
WORKS = {
    "ANSI/AAMI EC57": ("ANSI/AAMI EC57, the standard for testing beat detectors." + _UNCONFIRMED),
    "Afonso et al. 1999": (
        "Afonso VX, Tompkins WJ, Nguyen TQ, Luo S. ECG beat detection using filter banks. IEEE Trans Biomed Eng "
        "46(2):192–202, 1999."
    ),
    "Bland and Altman 2007": (
        "Bland JM, Altman DG. Agreement between methods of measurement with multiple observations per individual. "
        "J Biopharm Stat 17(4):571–582, 2007."
    ),
    "Brüser et al. 2011": (
        "Brüser C, Stadlthanner K, de Waele S, Leonhardt S. Adaptive beat-to-beat heart rate estimation in "
        "ballistocardiograms. IEEE Trans Inf Technol Biomed 15(5):778–786, 2011."
    ),
    "Dawid and Skene 1979": (
        "Dawid AP, Skene AM. Maximum likelihood estimation of observer error-rates using the EM algorithm. Applied"
        " Statistics 28(1):20–28, 1979."
    ),
    "Hetzel 2013": (
        "Hetzel 2013: A study of contactless heartbeat triggers for cardiac CT, from five sensors in the table's "
        "mat." + _UNCONFIRMED
    ),
    "Karlen et al. 2013": (
        "Karlen W, Raman S, Ansermino JM, Dumont GA. Multiparameter respiratory rate estimation from the "
        "photoplethysmogram. IEEE Trans Biomed Eng 60(7):1946–1953, 2013."
    ),
    "Li et al. 2008": (
        "Li Q, Mark RG, Clifford GD. Robust heart rate estimation from multiple asynchronous noisy sources using "
        "signal quality indices and a Kalman filter. Physiol Meas 29(1):15–32, 2008."
    ),
    "Pan and Tompkins 1985": (
        "Pan J, Tompkins WJ. A real-time QRS detection algorithm. IEEE Trans Biomed Eng 32(3):230–236, 1985."
    ),
    "Pilia et al. 2021": (
        "Pilia N, Nagel C, Lenis G, Becker S, Dössel O, Loewe A. ECGdeli – an open source ECG delineation toolbox "
        "for MATLAB. SoftwareX 13:100639, 2021."
    ),
    "Reichensperger 2014": (
        "Reichensperger 2014: A study of heart rate variability and ECG wave shapes under stress and around "
        "microsleep." + _UNCONFIRMED
    ),
    "Ronneberger et al. 2015": (
        "Ronneberger O, Fischer P, Brox T. U-Net: convolutional networks for biomedical image segmentation. "
        "MICCAI, 234–241, 2015."
    ),
    "Schmidt et al. 2010": (
        "Schmidt SE, Holst-Hansen C, Graff C, Toft E, Struijk JJ. Segmentation of heart sound recordings by a "
        "duration-dependent hidden Markov model. Physiol Meas 31(4):513–529, 2010."
    ),
    "Task Force 1996": (
        "Task Force of the European Society of Cardiology and the North American Society of Pacing and "
        "Electrophysiology. Heart rate variability: standards of measurement, physiological interpretation and "
        "clinical use. Circulation 93(5):1043–1065, 1996."
    ),
    "Vollmer 2014": (
        "Vollmer M. Robust detection of heart beats using dynamic thresholds and moving windows. Computing in "
        "Cardiology, 2014."
    ),
    "Vollmer 2015": (
        "Vollmer M. A robust, simple and reliable measure of heart rate variability using relative RR intervals. "
        "Computing in Cardiology, 609–612, 2015."
    ),
    "Volmer 2010": (
        "Volmer A. Unterdrückung von Bewegungsartefakten beim Langzeitmonitoring zur Anwendung in Personal-"
        "Healthcare-Systemen. Dissertation, Technische Universität Berlin, 2010."
    ),
    "Zamani 2018": ("Zamani 2018: A study of breathing derived from the ECG." + _UNCONFIRMED),
}


def works_cited_in(text: str) -> list[str]:
    """Return the works that a text cites as "Hetzel 2013" or "Hetzel (2013)", in alphabetical order."""
    plain = re.sub(r"\((\d{4})\)", r"\1", text)
    return sorted(work for cited_as, work in WORKS.items() if cited_as in plain)
