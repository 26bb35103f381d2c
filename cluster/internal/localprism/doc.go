// Package localprism starts Beam's Prism runner inside this process.
//
// Prism listens on every interface, has no option to say otherwise, and runs the
// jobs of whoever connects. On Linux its socket is therefore tied to the loopback
// interface as soon as it exists.
package localprism
