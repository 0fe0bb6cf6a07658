AC_INIT([hanga], [0.2.0])
AC_SUBST([RELEASE_DATE], [2026-12-25])
AC_CONFIG_SRCDIR([tools/hanga.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl The inner loops are plain C that counts on the vectoriser, which -O2 holds back.
: ${CFLAGS="-O3 -g"}
AC_PROG_CC
: ${ARFLAGS=cr} ${AR_FLAGS=cr}
AC_SUBST([ARFLAGS])
AM_PROG_AR
AC_PROG_RANLIB
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])

PKG_CHECK_MODULES([COMMON], [zlib libdeflate])
PKG_CHECK_MODULES([CGLM], [cglm])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([TEXTURE], [libjpeg libwebp])
PKG_CHECK_MODULES([ASSIMP], [assimp])
AC_SEARCH_LIBS([dlopen], [dl])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.8])
PKG_CHECK_MODULES([EXPAT], [expat >= 2.4])
PKG_CHECK_MODULES([INIH], [inih])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([the Check library is missing, so "make check" will not build])])

dnl Only the headers are needed to build. libEGL is loaded by the stage that draws with it.
AC_ARG_WITH([egl], [AS_HELP_STRING([--without-egl], [leave out the gl back end])], [], [with_egl=check])
have_egl=no
AS_IF([test "x$with_egl" != xno], [
    PKG_CHECK_MODULES([EGL], [egl glesv2], [have_egl=yes], [
        AS_IF([test "x$with_egl" = xyes], [AC_MSG_ERROR([the headers of EGL and OpenGL ES 3 are missing])])
        AC_MSG_WARN([the headers of EGL and OpenGL ES 3 are missing, so there will be no gl back end])])])
AM_CONDITIONAL([HAVE_EGL], [test "x$have_egl" = xyes])

dnl GTK's headers count as the system's, so that our warnings are not raised about them. Nothing newer than 4.8 is used.
AC_ARG_WITH([gtk], [AS_HELP_STRING([--without-gtk], [leave out hangaview])], [], [with_gtk=check])
have_gtk=no
AS_IF([test "x$with_gtk" != xno], [
    PKG_CHECK_MODULES([GTK], [gtk4 >= 4.8], [have_gtk=yes], [
        AS_IF([test "x$with_gtk" = xyes], [AC_MSG_ERROR([GTK 4.8 or later is missing])])
        AC_MSG_WARN([GTK 4.8 or later is missing, so there will be no hangaview])])])
GTK_CFLAGS="`echo " $GTK_CFLAGS" | sed 's/ -I/ -isystem /g'` -DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8"
AM_CONDITIONAL([HAVE_GTK], [test "x$have_gtk" = xyes])

dnl HG_PLUGIN(MACRO, NAME, FLAGS): for a library that is loaded at run time, defines its folder and its versioned name.
AC_CHECK_TOOL([OBJDUMP], [objdump])
AC_DEFUN([HG_PLUGIN], [
    plugin=`$CC -print-file-name=lib$2.so`
    for flag in $3 $LDFLAGS; do
        test ! -f "${flag#-L}/lib$2.so" || plugin=${flag#-L}/lib$2.so
    done
    soname=`$OBJDUMP -p "$plugin" 2>/dev/null | awk '/SONAME/ { print $NF }'`
    AS_IF([test -z "$soname"], [AC_MSG_ERROR([the shared library lib$2.so is missing])])
    AC_DEFINE_UNQUOTED([HG_$1_FOLDER], ["`dirname "$(realpath "$plugin")"`"])
    AC_DEFINE_UNQUOTED([HG_$1_LIBRARY], ["$soname"])])
PKG_CHECK_MODULES([ZIP], [libzip])
HG_PLUGIN([ZIP], [zip], [$ZIP_LIBS])
HG_PLUGIN([MESHOPT], [meshoptimizer], [])
HG_PLUGIN([ASSIMP], [assimp], [$ASSIMP_LIBS])
PKG_CHECK_MODULES([PANGO], [pangoft2 >= 1.44 harfbuzz >= 4 fontconfig])
HG_PLUGIN([PANGO], [pangoft2-1.0], [$PANGO_LIBS])
PANGO_CFLAGS="`echo " $PANGO_CFLAGS" | sed 's/ -I/ -isystem /g'`"

dnl CaDiCaL has no pkg-config file, and is C++ behind its C interface.
AC_ARG_VAR([CADICAL_LIBS], [linker flags for CaDiCaL])
: ${CADICAL_LIBS="-lcadical -lstdc++ -lm"}
AC_CHECK_HEADER([ccadical.h], [], [AC_MSG_ERROR([the header of the SAT solver CaDiCaL is missing])])
AC_CHECK_LIB([cadical], [ccadical_init], [:], [AC_MSG_ERROR([the SAT solver CaDiCaL is missing])], [$CADICAL_LIBS])

dnl Tests and benchmarks only. Debian's numpy and Pillow belong to the system's Python, so that one is tried first.
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make the compiler's warnings errors])])
AS_IF([test "x$enable_werror" = xyes], [WERROR=-Werror])
AC_SUBST([WERROR])

dnl The tools run each other by name.
AS_IF([test "x$program_transform_name" != xs,x,x,], [AC_MSG_ERROR([hanga's programs cannot be renamed])])

dnl The manual pages and the completion come from the tools' own option tables, so the tools have to run.
AM_CONDITIONAL([CAN_RUN_TOOLS], [test "x$cross_compiling" != xyes])
AM_COND_IF([CAN_RUN_TOOLS], [], [AC_MSG_WARN([a cross build has no manual pages and no completion])])

dnl Make expands this. See tools/local.am.
AC_SUBST([STAGE_PROGRAMS], ['$(STAGES:=$(EXEEXT))'])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
