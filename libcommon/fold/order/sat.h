/* Orders a hard group with CaDiCaL, which learns of transitivity only where its answers break it. */
#ifndef HG_FOLD_ORDER_SAT_H
#define HG_FOLD_ORDER_SAT_H

#include "fold/order/groups.h"

/* The group's pairs must all be open. If they have an order, it becomes known. */
enum hg_outcome hg_sat_order(struct hg_order *order, struct hg_group group);

#endif
