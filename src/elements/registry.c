/* The models that an X card may name. A new one joins this list. */
#include "elements/element.h"

extern const bg_element bg_mlin, bg_mtee, bg_mcross, bg_mbend, bg_mstep, bg_mtaper, bg_mopen, bg_mgap, bg_mvia,
    bg_mcoupled, bg_mradial, bg_copper, bg_snp, bg_tcoupled, bg_transformer, bg_parallel_strips, bg_coax, bg_attenuator,
    bg_amplifier, bg_isolator, bg_circulator, bg_phase_shifter, bg_coupler, bg_hybrid, bg_bias_tee, bg_gyrator,
    bg_opamp, bg_crystal, bg_given_matrix, bg_copen, bg_cshort, bg_cgap, bg_cstep;

const bg_element bg_semiconductor = {"a transistor or a diode"}, bg_behavioural = {"a behavioural source"};

const bg_element *const bg_models[] = {&bg_mlin,
                                       &bg_mtee,
                                       &bg_mcross,
                                       &bg_mbend,
                                       &bg_mstep,
                                       &bg_mtaper,
                                       &bg_mopen,
                                       &bg_mgap,
                                       &bg_mvia,
                                       &bg_mcoupled,
                                       &bg_mradial,
                                       &bg_copper,
                                       &bg_snp,
                                       &bg_tcoupled,
                                       &bg_transformer,
                                       &bg_parallel_strips,
                                       &bg_coax,
                                       &bg_rlcg,
                                       &bg_attenuator,
                                       &bg_amplifier,
                                       &bg_isolator,
                                       &bg_circulator,
                                       &bg_phase_shifter,
                                       &bg_coupler,
                                       &bg_hybrid,
                                       &bg_bias_tee,
                                       &bg_gyrator,
                                       &bg_opamp,
                                       &bg_crystal,
                                       &bg_given_matrix,
                                       &bg_copen,
                                       &bg_cshort,
                                       &bg_cgap,
                                       &bg_cstep,
                                       NULL};

const bg_element *bg_find_model(bg_span name) {
    const bg_element *const *model = bg_models;
    while (*model && !bg_is(name, (*model)->name))
        model++;
    return *model;
}
