"""The steps that designs are made from: prototypes, band transforms, and ways from s to z."""
