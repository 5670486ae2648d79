"""Past the papers: real waveforms, mixed by convolution and separated into sounds."""
