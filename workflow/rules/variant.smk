# The studies of one reading or seed, as one module, since they share rules.


include: "common.smk"


for rule_file in config["rule_files"]:

    include: rule_file
