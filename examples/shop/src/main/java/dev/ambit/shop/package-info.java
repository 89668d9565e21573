/** A small multi-tenant shop. Read {@link dev.ambit.shop.Shop} first. */
@NullMarked
package dev.ambit.shop;

import org.jspecify.annotations.NullMarked;
