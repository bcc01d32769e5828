#include "io/common/offline.hpp"

#include <cpl_http.h>
#include <cpl_vsi.h>
#include <cpl_vsi_virtual.h>
#include <gdal_priv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

namespace shoal {
namespace {

constexpr std::array local_file_systems = {"/vsimem/", "/vsizip/",     "/vsigzip/",
                                           "/vsitar/", "/vsisubfile/", "/vsisparse/"};
/// Those that reach a server, but do not say so by a prefix.
constexpr std::array server_drivers = {"HTTP",         "WMS",      "WMTS",     "WCS",           "OGCAPI",
                                       "STACIT",       "STACTA",   "PLMOSAIC", "PostGISRaster", "ODBC",
                                       "MSSQLSpatial", "OGR_OGDI", "GPSBabel", "DODS"};

void refuse(const char* name) {
  CPLError(CE_Failure, CPLE_NotSupported, "it names the network address %s, and only local files are read",
           name);
}

/// Asked before all other drivers, so that none hands an address to a library of its own.
GDALDataset* refuse_addresses(GDALOpenInfo* file) {
  const std::string_view name = file->pszFilename;
  if (name.find("://") != std::string_view::npos && !name.starts_with("HDF5:\"/")) refuse(file->pszFilename);
  return nullptr;
}

void close_remote_file_systems() {
  // GDAL keeps the prefixes without copying them.
  static CPLStringList prefixes(VSIGetFileSystemsPrefixes());
  prefixes.AddString("/vsicurl?");
  // It also drops the handlers that are replaced. Kept in reach, they are not reported as leaks.
  static auto* const replaced = new std::vector<const VSIFilesystemHandler*>();
  VSIFilesystemPluginCallbacksStruct* closed = VSIAllocFilesystemPluginCallbacksStruct();
  closed->open = [](void*, const char* name, const char*) -> void* {
    refuse(name);
    return nullptr;
  };
  closed->stat = [](void*, const char*, VSIStatBufL*, int) { return -1; };
  for (int k = 0; k < prefixes.size(); ++k) {
    if (std::ranges::find(local_file_systems, std::string_view(prefixes[k])) != local_file_systems.end())
      continue;
    replaced->push_back(VSIFileManager::GetHandler(prefixes[k]));
    VSIInstallPluginHandler(prefixes[k], closed);
  }
  VSIFreeFilesystemPluginCallbacksStruct(closed);
}

}  // namespace

void register_local_drivers() {
  auto* guard = new GDALDriver();
  guard->SetDescription("Shoal's guard");
  guard->SetMetadataItem(GDAL_DCAP_RASTER, "YES");
  guard->SetMetadataItem(GDAL_DCAP_VECTOR, "YES");
  guard->pfnOpen = refuse_addresses;
  GDALDriverManager* manager = GetGDALDriverManager();
  manager->RegisterDriver(guard);
  GDALAllRegister();
  for (int k = manager->GetDriverCount() - 1; k >= 0; --k) {
    GDALDriver* driver = manager->GetDriver(k);
    if (driver->GetMetadataItem(GDAL_DMD_CONNECTION_PREFIX) == nullptr &&
        std::ranges::find(server_drivers, std::string_view(driver->GetDescription())) ==
            server_drivers.end()) {
      continue;
    }
    manager->DeregisterDriver(driver);
    delete driver;
  }
  close_remote_file_systems();
  CPLHTTPSetFetchCallback(
      [](const char* address, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
        refuse(address);
        auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        result->nStatus = 1;
        return result;
      },
      nullptr);
  OSRSetPROJEnableNetwork(0);
}

}  // namespace shoal
