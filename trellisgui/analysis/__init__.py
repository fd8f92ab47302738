"""The paper's quantities and their kin: HWAM, enumerators, MacWilliams identities, spectra and bounds."""
