package dev.tendril.server.http;

import com.google.common.io.Resources;
import io.javalin.config.RoutesConfig;
import java.util.List;

/** The explorer, from the jar. Only these files are served. */
final class ExplorerFiles {
  private static final String OWN = "explorer/";
  private static final String WEBJARS = "META-INF/resources/webjars/";

  private static final List<String> MODULES =
      List.of(
          "api",
          "canvas",
          "details",
          "dom",
          "layout",
          "legend",
          "login",
          "lookup",
          "main",
          "path",
          "scene",
          "search",
          "timeline",
          "view");

  private static final List<String> LIBRARIES =
      List.of(
          "cytoscape/3.33.1/dist/cytoscape.min.js",
          "layout-base/2.0.1/layout-base.js",
          "cose-base/2.2.0/cose-base.js",
          "cytoscape-fcose/2.2.0/cytoscape-fcose.js");

  private static final String SCRIPT = "text/javascript";

  private ExplorerFiles() {}

  static void addRoutes(RoutesConfig routes) {
    serve(routes, "/", OWN + "index.html", "text/html");
    serve(routes, "/explorer/style.css", OWN + "style.css", "text/css");
    serve(routes, "/explorer/icon.svg", OWN + "icon.svg", "image/svg+xml");
    MODULES.forEach(name -> serve(routes, "/explorer/" + name + ".js", OWN + name + ".js", SCRIPT));
    LIBRARIES.forEach(
        file ->
            serve(
                routes,
                "/explorer" + file.substring(file.lastIndexOf('/')),
                WEBJARS + file,
                SCRIPT));
  }

  private static void serve(RoutesConfig routes, String path, String resource, String type) {
    routes.get(
        path,
        context ->
            context
                .contentType(type + "; charset=utf-8")
                .result(Resources.toByteArray(Resources.getResource(resource))));
  }
}
