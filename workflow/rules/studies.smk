# The bundled studies, and then the user's, from the folder `studies` of the working folder.

from sparse_hearing.config.studies import users_rule_files

RULE_FILES = {study: f"{study}.smk" for study in STUDIES} | users_rule_files()
STUDIES = list(RULE_FILES)

for rule_file in RULE_FILES.values():

    include: rule_file
