# The studies of one reading or seed, as one module, since they share rules.

for study in config["studies"]:

    include: f"{study}.smk"
