"""What any search may use: codes as integers, sidelobes as integers, spectra, and buffers of unknown length."""
