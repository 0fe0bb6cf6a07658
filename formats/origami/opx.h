/* ORIPA's patterns, which are the XML of java.beans.XMLDecoder. */
#ifndef HG_FORMATS_ORIGAMI_OPX_H
#define HG_FORMATS_ORIGAMI_OPX_H

#include "formats/origami/import.h"
#include "formats/text/xml.h"

bool hg_opx_read(const struct hg_xml *xml, struct hg_pattern_import *import, struct hg_error *error);

#endif
