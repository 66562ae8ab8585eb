"""Pulse compression: from recordings of a set's waveform to the impulse response of what it passed through.

Each pulse is correlated with its own code, and the results are added. The sidelobes cancel to within one gap of an
echo. Farther off, a code meets the neighbouring pulse. So the response is one window around the first echo.

A *play* is one sending of the whole set. `signals` reads what was heard, and `takes` finds the plays and averages them.
`fit` predicts the recording from the response, `causes` explains what is left, and `compression` joins these steps.
"""
