package dev.ambit.servlet.internal.request;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** What the boundary's listeners are shown of a servlet request. */
public record ServletCall(HttpServletRequest request, HttpServletResponse response) {}
