#include "geometry/clipping.h"

#include "base/library.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>
#include <stdio.h>

/* clang-format off */
#define GEOS_FUNCTIONS(X) \
    X(GEOS_init_r) X(GEOS_finish_r) X(GEOSContext_setErrorMessageHandler_r) X(GEOSGeom_destroy_r) \
    X(GEOSCoordSeq_create_r) X(GEOSCoordSeq_setXY_r) X(GEOSCoordSeq_getXY_r) X(GEOSCoordSeq_getSize_r) \
    X(GEOSGeom_createLinearRing_r) X(GEOSGeom_createPolygon_r) X(GEOSGeom_createCollection_r) \
    X(GEOSGeom_getCoordSeq_r) X(GEOSGeomTypeId_r) X(GEOSGetNumGeometries_r) X(GEOSGetGeometryN_r) \
    X(GEOSGetExteriorRing_r) X(GEOSGetNumInteriorRings_r) X(GEOSGetInteriorRingN_r) X(GEOSBufferWithStyle_r) \
    X(GEOSTopologyPreserveSimplify_r) X(GEOSDifference_r) X(GEOSIntersection_r) X(GEOSPointOnSurface_r) \
    X(GEOSUnaryUnion_r)
/* clang-format on */
#define POINTER(name) __typeof__(name) *name;
#define SYMBOL(name) {#name, offsetof(bg_clipper, name)},

struct bg_clipper {
    GEOS_FUNCTIONS(POINTER)
    GEOSContextHandle_t context;
    bg_log *log;
    char fault[200];
};

#define GEOS(function, ...) clipper->GEOS##function##_r(clipper->context, __VA_ARGS__)

/* A corner is cut off where its point would stand out by more than this many offsets: below about 2 degrees. */
#define LONGEST_MITRE 50

static void keep_fault(const char *message, void *context) {
    bg_clipper *clipper = context;
    snprintf(clipper->fault, sizeof clipper->fault, "%s", message);
}

bg_clipper *bg_clipper_open(bg_log *log) {
    static const bg_symbol symbols[] = {GEOS_FUNCTIONS(SYMBOL)};
    bg_clipper *clipper;
    if (!BG_NEW(log, clipper, 1))
        return NULL;
    if (!bg_load_library(log, "libgeos_c.so.1", "GEOS (libgeos-dev)", symbols, BG_COUNT(symbols), clipper)) {
        free(clipper);
        return NULL;
    }
    clipper->log = log;
    clipper->context = clipper->GEOS_init_r();
    GEOS(Context_setErrorMessageHandler, keep_fault, clipper);
    return clipper;
}

void bg_clipper_close(bg_clipper *clipper) {
    if (clipper)
        clipper->GEOS_finish_r(clipper->context);
    free(clipper);
}

static void destroy(bg_clipper *clipper, GEOSGeometry *geometry) {
    if (geometry)
        GEOS(Geom_destroy, geometry);
}

static GEOSGeometry *make_ring(bg_clipper *clipper, const bg_region *region, size_t contour) {
    unsigned count = (unsigned)region->contours.items[contour].count;
    const bg_xy *points = bg_contour_points(region, contour);
    GEOSCoordSequence *sequence = GEOS(CoordSeq_create, count + 1, 2);
    for (unsigned i = 0; sequence && i <= count; i++) {
        bg_xy point = points[i % count];
        GEOS(CoordSeq_setXY, sequence, i, creal(point), cimag(point));
    }
    return sequence ? GEOS(Geom_createLinearRing, sequence) : NULL;
}

/* Whether none is missing; if one is, the rest are destroyed. */
static bool all_made(bg_clipper *clipper, GEOSGeometry **parts, size_t count) {
    bool whole = true;
    for (size_t i = 0; i < count; i++)
        whole = whole && parts[i];
    for (size_t i = 0; !whole && i < count; i++)
        destroy(clipper, parts[i]);
    return whole;
}

static GEOSGeometry *to_geos(bg_clipper *clipper, const bg_region *region) {
    GEOSGeometry **parts, *result = NULL;
    if (!BG_NEW(clipper->log, parts, region->contours.count + 1))
        return NULL;
    unsigned polygons = 0;
    bg_region polygon;
    for (size_t next = 0; bg_next_polygon(region, &next, &polygon); polygons++) {
        GEOSGeometry **rings = parts + polygons;
        unsigned count = (unsigned)polygon.contours.count;
        for (size_t i = 0; i < count; i++)
            rings[i] = make_ring(clipper, &polygon, i);
        rings[0] = all_made(clipper, rings, count) ? GEOS(Geom_createPolygon, rings[0], rings + 1, count - 1) : NULL;
    }
    if (all_made(clipper, parts, polygons))
        result = GEOS(Geom_createCollection, GEOS_MULTIPOLYGON, parts, polygons);
    free(parts);
    return result;
}

static bg_xy point_of(bg_clipper *clipper, const GEOSCoordSequence *sequence, unsigned index) {
    double x = 0, y = 0;
    GEOS(CoordSeq_getXY, sequence, index, &x, &y);
    return CMPLX(x, y);
}

/* False if the ring had no area. */
static bool read_ring(bg_clipper *clipper, const GEOSGeometry *ring, bool is_hole, bg_region *region) {
    const GEOSCoordSequence *sequence = GEOS(Geom_getCoordSeq, ring);
    unsigned count = 0;
    size_t contours = region->contours.count;
    GEOS(CoordSeq_getSize, sequence, &count);
    for (unsigned i = 0; i < count; i++)
        bg_add_point(clipper->log, region, point_of(clipper, sequence, i));
    bg_close_contour(clipper->log, region, is_hole);
    return region->contours.count > contours;
}

static bool failed(bg_clipper *clipper) {
    if (!bg_has_memory(clipper->log))
        return false;
    return bg_error(clipper->log, BG_NOWHERE, "the copper's outlines cannot be worked out: %s", clipper->fault);
}

/* Takes over `geometry`, of which only the polygons count. */
static bool replace(bg_clipper *clipper, bg_region *region, GEOSGeometry *geometry) {
    if (!geometry)
        return failed(clipper);
    region->points.count = region->contours.count = 0;
    for (int i = 0; i < GEOS(GetNumGeometries, geometry); i++) {
        const GEOSGeometry *part = GEOS(GetGeometryN, geometry, i);
        if (GEOS(GeomTypeId, part) != GEOS_POLYGON || !read_ring(clipper, GEOS(GetExteriorRing, part), false, region))
            continue;
        for (int k = 0; k < GEOS(GetNumInteriorRings, part); k++)
            read_ring(clipper, GEOS(GetInteriorRingN, part, k), true, region);
    }
    destroy(clipper, geometry);
    return bg_has_memory(clipper->log);
}

/* Takes over `geometry`, which may be NULL. */
static GEOSGeometry *grown(bg_clipper *clipper, GEOSGeometry *geometry, double distance) {
    if (!geometry)
        return NULL;
    GEOSGeometry *result =
        GEOS(BufferWithStyle, geometry, distance, 8, GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE, LONGEST_MITRE);
    destroy(clipper, geometry);
    return result;
}

/* Takes over `geometry`, which may be NULL. Growing its polygons one by one and merging them in pairs takes a time
 * that goes as their number, where growing them all at once goes as its square. */
static GEOSGeometry *merged(bg_clipper *clipper, GEOSGeometry *geometry, double distance) {
    GEOSGeometry **parts = NULL, *all = NULL;
    int count = geometry ? GEOS(GetNumGeometries, geometry) : 0;
    if (geometry && BG_NEW(clipper->log, parts, (size_t)count + 1)) {
        for (int i = 0; i < count; i++)
            parts[i] = GEOS(BufferWithStyle, GEOS(GetGeometryN, geometry, i), distance, 8, GEOSBUF_CAP_FLAT,
                            GEOSBUF_JOIN_MITRE, LONGEST_MITRE);
        if (all_made(clipper, parts, (size_t)count))
            all = GEOS(Geom_createCollection, GEOS_GEOMETRYCOLLECTION, parts, (unsigned)count);
    }
    GEOSGeometry *result = all ? GEOS(UnaryUnion, all) : NULL;
    destroy(clipper, all);
    destroy(clipper, geometry);
    free(parts);
    return result;
}

bool bg_grow_region(bg_clipper *clipper, bg_region *region, double distance) {
    return replace(clipper, region, grown(clipper, to_geos(clipper, region), distance));
}

bool bg_join_region(bg_clipper *clipper, bg_region *region, double crack) {
    GEOSGeometry *joined = grown(clipper, merged(clipper, to_geos(clipper, region), crack / 2), -crack / 2);
    GEOSGeometry *simpler = joined ? GEOS(TopologyPreserveSimplify, joined, crack) : NULL;
    destroy(clipper, joined);
    return replace(clipper, region, simpler);
}

static bool combine(bg_clipper *clipper, bg_region *region, GEOSGeometry *other, __typeof__(GEOSDifference_r) *how) {
    GEOSGeometry *own = to_geos(clipper, region);
    GEOSGeometry *result = own && other ? how(clipper->context, own, other) : NULL;
    destroy(clipper, own);
    destroy(clipper, other);
    return replace(clipper, region, result);
}

bool bg_subtract_region(bg_clipper *clipper, bg_region *region, const bg_region *removed) {
    return combine(clipper, region, merged(clipper, to_geos(clipper, removed), 0), clipper->GEOSDifference_r);
}

bool bg_clip_region(bg_clipper *clipper, bg_region *region, const bg_region *window) {
    return combine(clipper, region, to_geos(clipper, window), clipper->GEOSIntersection_r);
}

bool bg_inner_point(bg_clipper *clipper, const bg_region *region, bg_xy *point) {
    GEOSGeometry *geometry = to_geos(clipper, region), *inner = geometry ? GEOS(PointOnSurface, geometry) : NULL;
    if (inner)
        *point = point_of(clipper, GEOS(Geom_getCoordSeq, inner), 0);
    destroy(clipper, geometry);
    destroy(clipper, inner);
    return inner || failed(clipper);
}
