# The responses of model neurons to each file of the folder `stimuli`.

from sparse_hearing.config.population import PopulationSettings
from sparse_hearing.io.audio import audio_files
from sparse_hearing.studies.stimuli.names import stimulus_files


include: "functions/stimuli.smk"


STIMULI = stimulus_files(config["stimuli"])
POPULATION = PopulationSettings(**config["population"])
POPULATION_RECIPE = POPULATION.chosen_recipe()
POPULATION_BANDS = POPULATION_RECIPE.front_end()
# With no highest_hz, the bands end where the sounds and the head do.
POPULATION_REACH = (
    Reach("population.highest_hz", POPULATION_BANDS.reach_hz) if POPULATION_RECIPE.highest_hz else None
)


wildcard_constraints:
    stimulus="[^/]+",


rule population:
    """Model neurons, learned from the lead ensemble. `Population.load` opens them."""
    output:
        population="<results>/stimuli/population.parquet",
        neurons="<results>/stimuli/neurons.parquet",
    log:
        "<results>/logs/population.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "stimuli.responses.learn",
            sounds=sounds(config, ENSEMBLES[LEAD], POPULATION_BANDS.rate_hz, POPULATION_REACH),
            rates_hz=step(
                "stimuli.responses.slowest_rates_hz",
                paths={name: kind.path for name, kind in ENSEMBLES[LEAD].items()},
            ),
            hrtf=population_head(),
            # How a stimulus is played changes nothing that is learned.
            settings=POPULATION.model_dump(exclude={"code", "played_from"}),
            seed=config["seed"],
        ),
    shell:
        RUN


rule responses:
    """Each neuron's rate in each frame of one stimulus."""
    input:
        population="<results>/stimuli/population.parquet",
    output:
        responses="<results>/stimuli/responses/{stimulus}.parquet",
        means="<results>/stimuli/means/{stimulus}.parquet",
    log:
        "<results>/logs/responses_{stimulus}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "stimuli.responses.respond",
            file=stimulus_file,
            name=lambda wildcards: wildcards.stimulus,
            code=POPULATION.code,
            played_from=POPULATION.played_from,
        ),
    shell:
        RUN


rule responses_figure:
    """A picture of the responses to one stimulus."""
    input:
        population="<results>/stimuli/population.parquet",
        responses="<results>/stimuli/responses/{stimulus}.parquet",
    output:
        png="<results>/stimuli/responses/{stimulus}.png",
    log:
        "<results>/logs/picture_{stimulus}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            lambda wildcards: with_notices(
                step("stimuli.figures.responses"),
                f"The neurons learned from: {DESIGN.ensembles[LEAD].described}.",
            )
        ),
    shell:
        RUN


rule mean_responses:
    """How each neuron fired over each whole stimulus, in one table."""
    input:
        means=lambda wildcards: expand(rules.responses.output.means, stimulus=stimulus_names(wildcards)),
    output:
        means="<results>/stimuli/mean_responses.parquet",
    log:
        "<results>/logs/mean_responses.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("stimuli.responses.all_means"),
    shell:
        RUN


rule stimuli:
    """The responses to each of the user's stimuli, as a table and as a picture."""
    input:
        rules.mean_responses.output,
        rules.population.output,
        expand(rules.responses.output.responses, stimulus=STIMULI),
        expand(rules.responses_figure.output, stimulus=STIMULI),
        rules.provenance.output,
