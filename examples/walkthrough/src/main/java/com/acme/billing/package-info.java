/** The application of docs/walkthrough.md. It imports nothing of Ambit. */
@NullMarked
package com.acme.billing;

import org.jspecify.annotations.NullMarked;
