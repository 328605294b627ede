/* A cross-section's surfaces in flat panels, each with an even charge; and how they act on one another. */
#ifndef BG_PANELS_H
#define BG_PANELS_H

#include "section/section.h"

enum { BG_MOST_PANELS = 3000, BG_GROUNDED = BG_MOST_STRIPS, BG_NO_CONDUCTOR };

/* It is level or upright, and its front faces up or to the right. */
typedef struct {
    double x[2], y[2]; /* of its ends, rising */
    bg_filling front, back;
    int conductor; /* a strip's number, BG_GROUNDED or BG_NO_CONDUCTOR */
} bg_facet;

/* A strip, or a coplanar ground. */
typedef struct {
    double left, right;
    int conductor;
    double scale; /* within this of its corners, the charge crowds */
} bg_bar;

typedef struct {
    const bg_section *section;
    double t; /* of the metal; 0 for a sheet */
    bg_bar bars[BG_MOST_STRIPS + 2];
    size_t bar_count;
    double reach;     /* from the middle to where the endless surfaces are cut off */
    double floor;     /* the height of the ground plane, which is an image and has no panels; or NaN */
    bool is_halved;   /* a single strip has panels only on its right, and the others are their images */
    bg_facet *panels; /* the metal's are first, and each two are the halves of a coarser one */
    size_t count, metal_count;
} bg_panelling;

/* The least distance between two edges, or from the metal to a plane. */
double bg_finest_size(const bg_section *section);
/* Set out the bars alone. */
void bg_outline_section(const bg_section *section, double t, bg_panelling *mesh);
bg_filling bg_filling_at(const bg_panelling *mesh, double x, double y, int *conductor);
/* The panels move smoothly with the sizes. The caller frees them, whatever is returned. */
bool bg_make_panels(const bg_section *section, double t, bool with_dielectrics, bg_panelling *mesh);
/* Move each surface of the metal inwards. */
void bg_recede_metal(bg_panelling *mesh, double depth);

/* For a unit charge on each panel, over epsilon 0: the mean potential of each panel of metal, and the flux through each
 * panel to its front, without the charge's own. */
typedef struct {
    const bg_panelling *mesh;
    const bg_facet *panels;
    size_t count, metal_count;
    size_t stride;               /* from row to row */
    double *potentials, *fluxes; /* the second is NULL if only the metal counts; free the first */
} bg_influences;

/* influence.c. Both are false if there is no memory. */
bool bg_find_influences(const bg_math *math, const bg_panelling *mesh, bool with_dielectrics, bg_influences *result);
/* Those of a mesh in which each two panels are one. `panels` has room for those. */
bool bg_coarsen_influences(const bg_influences *fine, bg_facet *panels, bg_influences *coarse);

#endif
