#include "mesh/precision.h"

#include <float.h>

enum { MOST_SAMPLES = 256, USUAL_DIGITS = 6, MOST_DIGITS = DBL_DIG };

/* Shares of the mesh's size. The least is for six digits that were turned or scaled after they were written. */
static const double least_share = 2e-6;
static const double most_share = 1.5e-3;

/* No exporter keeps fewer decimals, unless it counts significant digits. */
static const double coarsest_step = 0.011;

/* The coordinates that have the most significant digits. They are the ones that were cut short. */
struct longest {
    int digits;
    double step;      /* the largest unit of a last digit */
    double values[2]; /* the first that differ */
    int different;    /* counted up to 3 */
};

static void note_digits(struct longest *longest, double value, double precision)
{
    if (value < 1 / HG_MAX_COORDINATE)
        return;
    double step = pow(10, floor(log10(value)));
    int digits = 1;
    for (; digits < MOST_DIGITS && fabs(value - step * round(value / step)) > precision * value; digits++)
        step /= 10;

    if (digits > longest->digits)
        *longest = (struct longest){.digits = digits};
    if (digits < longest->digits)
        return;
    longest->step = fmax(longest->step, step);
    if (value != longest->values[0] && value != longest->values[1] && longest->different < 3)
        longest->values[longest->different++ % 2] = value;
}

static bool is_float(double value)
{
    return (double)(float)value == value;
}

static double decimal_precision(const struct hg_mesh *mesh, size_t stride, double precision)
{
    struct longest longest = {0};
    for (size_t i = 0; i < mesh->vertex_count; i += stride) {
        note_digits(&longest, fabs(mesh->positions[i].x), precision);
        note_digits(&longest, fabs(mesh->positions[i].y), precision);
        note_digits(&longest, fabs(mesh->positions[i].z), precision);
    }

    /* One or two long numbers are someone's measurements. */
    if (longest.different < 3)
        return 0;
    if (longest.digits >= USUAL_DIGITS)
        return 1.1 * longest.step;
    return longest.step < coarsest_step ? 0.97 * longest.step : 0;
}

/* The size of where most of the vertices are, so that a vast floor does not blur the part that stands on it. */
static double size_around(const struct hg_mesh *mesh, size_t stride, struct hg_vec3 middle)
{
    double distances[MOST_SAMPLES] = {0};
    size_t count = 0;
    for (size_t i = 0; i < mesh->vertex_count; i += stride)
        distances[count++] = hg_distance(mesh->positions[i], middle);
    hg_sort(distances, count, sizeof *distances, hg_compare_numbers);
    return fmin(1.5 * distances[count - 1], 10 * distances[count / 2]);
}

double hg_mesh_precision(const struct hg_mesh *mesh)
{
    if (mesh->vertex_count == 0)
        return 0;

    const size_t stride = 1 + mesh->vertex_count / MOST_SAMPLES;
    bool are_floats = true;
    for (size_t i = 0; i < mesh->vertex_count; i += stride)
        are_floats &=
            is_float(mesh->positions[i].x) && is_float(mesh->positions[i].y) && is_float(mesh->positions[i].z);

    const struct hg_vec3 middle = mesh->positions[mesh->vertex_count / 2];
    const double size = size_around(mesh, stride, middle);
    const double precision = are_floats ? (double)FLT_EPSILON : 8 * DBL_EPSILON;
    const double binary = precision * (hg_length(middle) + size);
    const double decimal = decimal_precision(mesh, stride, precision);
    return hg_clamp(fmax(binary, decimal <= most_share * size ? decimal : 0), least_share * size, most_share * size);
}
