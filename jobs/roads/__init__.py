"""The legs between sites: given, by road from an OSRM server and its cache, or estimated."""
